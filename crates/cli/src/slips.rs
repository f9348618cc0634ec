//! Warnings about what is legal, and probably not what was meant.

use crate::advice::warning;
use numcert_cert_format::Claims;
use numcert_cert_format::syntax::{Body, Condition, Op, Relation, Span};
use numcert_diagnostics::joined::Joined;
use std::collections::BTreeSet;

/// Each `//` that is tried as a division has the file parsed again, so only so many bytes are spent on that.
const MAX_REPARSED_BYTES: usize = 1 << 24;

/// In `forall x, y in [0, 1]` the range is that of `y` alone.
pub fn unbounded_variables(source: &Joined, claims: &Claims) -> Option<String> {
    let mut found = Vec::new();
    for item in claims.items() {
        let Body::Claim { variables, constraints, .. } = &item.body else { continue };
        let tied = tied_by_equations(constraints);
        let untied = variables.windows(2).enumerate().filter(|(index, _)| !tied.contains(index));
        let pairs = untied.map(|(_, pair)| pair).filter(|pair| pair[0].range.is_none());
        found.extend(pairs.filter_map(|pair| Some((&pair[0].name, &pair[1].name, pair[1].range.as_ref()?))));
    }
    let &(free, bounded, ends) = found.first()?;
    let [low, high] = [ends[0].last()?.span, ends[1].last()?.span];
    let range = format!("[{}, {}]", claims.excerpt(low), claims.excerpt(high));
    let problem = format!("this range is for `{bounded}` alone, and `{free}` takes all real numbers");
    let advice = format!("write `{free} in {range}` too, or `{free} in (-inf, inf)` if that is meant");
    Some(warning(source, low, &problem, &advice, found.len()))
}

/// The variables that need no range, as `c` and `s` need none `where c^2 + s^2 = 1`.
fn tied_by_equations(constraints: &Condition) -> BTreeSet<usize> {
    let equations = constraints.links().into_iter().filter(|link| link.relation == Relation::Equal);
    let nodes = equations.flat_map(|link| link.left.iter().chain(link.right.iter()));
    nodes.filter_map(|node| if let Op::Local(index) = node.op { Some(index) } else { None }).collect()
}

/// `7 // 2` is 7 and a comment.
pub fn divisions_in_comments(source: &Joined, claims: &Claims) -> Option<String> {
    let text = source.text();
    let slashes = text.match_indices("//").map(|(start, _)| start).filter(|&start| looks_like_a_division(text, start));
    let changes_the_meaning = |&start: &usize| {
        let divided = Claims::parse(&format!("{} {}", &text[..start], &text[start + 1..]));
        let texts = |claims: &Claims| claims.items().iter().map(|item| item.text.clone()).collect::<Vec<_>>();
        divided.is_ok_and(|divided| texts(&divided) != texts(claims))
    };
    let found: Vec<_> = slashes.take(MAX_REPARSED_BYTES / text.len().max(1)).filter(changes_the_meaning).collect();
    let &start = found.first()?;
    let problem = "`//` starts a comment, so the rest of this line is left out";
    let advice = "for a quotient write `a/b` or `floor(a/b)`, and for a comment `#`";
    Some(warning(source, Span { start, end: start + 2 }, problem, advice, found.len()))
}

/// A remark such as `0.1667 // 1/6` follows a number with a point, and a division of whole numbers does not.
fn looks_like_a_division(text: &str, slashes: usize) -> bool {
    let before = text[..slashes].trim_end_matches([' ', '\t']);
    let operand = before.trim_end_matches(')');
    let is_in_operand = |c: char| c.is_ascii_alphanumeric() || "._+-".contains(c);
    let has_point = operand.chars().rev().take(100).take_while(|&c| is_in_operand(c)).any(|c| c == '.');
    let after = text[slashes + 2..].trim_start_matches([' ', '\t']);
    let starts_value = after.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '(') && !after.starts_with("0x");
    before.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')') && !has_point && starts_value
}
