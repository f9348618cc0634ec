//! Claims that list the roots of a function. The cuts between the roots are proposals, and the claims get proved.

use super::gaps::holes;
use super::question::{decimal_between, with_search};
use crate::accuracy::Accuracy;
use crate::numeric::convert::to_dyadic;
use crate::run::Options;
use crate::stuck::Stuck;
use crate::typed;
use numcert_checker::{Claims, SyntaxError};
use numcert_kernel::term::Term;
use std::time::Instant;

/// A count of the roots, and then an `enclose` for each, in order. They are yet to be proved.
#[doc(hidden)]
pub struct RootListing {
    pub claims: Claims,
    /// The parts of the range that the claims say nothing about.
    pub gaps: Vec<Gap>,
}

#[doc(hidden)]
pub struct Gap {
    /// Constant expressions.
    pub ends: [String; 2],
    pub reason: String,
}

#[doc(hidden)]
pub enum ListingError {
    /// The function or the equation cannot be read.
    Function(SyntaxError),
    /// An end of the range cannot be read.
    Range(SyntaxError),
    /// Why the roots could not be counted.
    Unknown(String),
}

/// A part of the range on which the roots are counted.
struct Stretch {
    ends: [String; 2],
    count: usize,
    /// A decimal number between each two roots.
    cuts: Vec<String>,
}

/// `equation` is a function of one variable, or `A = B`.
#[doc(hidden)]
pub fn list_roots(
    equation: &str,
    range: [&str; 2],
    digits: u32,
    options: &Options,
) -> Result<RootListing, ListingError> {
    // Each part is parsed alone, so that it brings no items of its own. A line break ends any comment in it.
    let (variable, function) = typed::zeros_of(equation).map_err(ListingError::Function)?;
    for end in range {
        Claims::parse_expression(end, &[]).map_err(ListingError::Range)?;
    }
    let definition = format!("let f({variable}) = {function}\n");
    let range = range.map(String::from);
    let listing = options.progress.during("counting the roots", || match counted(&definition, &range, options) {
        Ok(whole) => Ok((vec![whole], Vec::new())),
        Err(reason) => around_holes(&definition, &range, options).ok_or(reason),
    });
    let (stretches, gaps) = listing.map_err(ListingError::Unknown)?;
    let text = definition + &items(&stretches, !gaps.is_empty(), digits);
    Ok(RootListing { claims: parsed(&text).map_err(ListingError::Unknown)?, gaps })
}

fn parsed(text: &str) -> Result<Claims, String> {
    Claims::parse(text).map_err(|error| format!("the claims cannot be written: {}", error.message()))
}

fn count_on([start, end]: &[String; 2]) -> String {
    format!("count_roots(f(x), x, {start}\n, {end}\n)")
}

fn question(definition: &str, ends: &[String; 2]) -> Result<Claims, String> {
    parsed(&format!("{definition}enclose count: {} within 0", count_on(ends)))
}

fn counted(definition: &str, ends: &[String; 2], options: &Options) -> Result<Stretch, String> {
    with_search(question(definition, ends)?, options, |search, _, binder| {
        let count = search.context.terms.intern(Term::Bound(binder, 0))?;
        search.constants.ensure(&mut search.context, &[count], &[], Accuracy::Relative(48.0))?;
        let places = search.constants.roots(binder).map(|roots| roots.places()).unwrap_or_default();
        let cuts = places.windows(2).map(|pair| decimal_between(&to_dyadic(pair[0], 0), &to_dyadic(pair[1], 0)));
        let cuts = cuts.collect::<Option<_>>().ok_or(Stuck::said("two roots cannot be told apart"))?;
        Ok(Stretch { ends: ends.clone(), count: places.len(), cuts })
    })
}

/// Counts wherever the function is defined, all within one timeout. `None` if that finds no root to list.
fn around_holes(definition: &str, range: &[String; 2], options: &Options) -> Option<(Vec<Stretch>, Vec<Gap>)> {
    let started = Instant::now();
    let holes = holes(question(definition, range).ok()?, options).ok().filter(|holes| !holes.is_empty())?;
    let (mut stretches, mut gaps) = (Vec::new(), Vec::new());
    let mut count = |ends: [String; 2], gaps: &mut Vec<Gap>| {
        let timeout = options.timeout.saturating_sub(started.elapsed());
        match counted(definition, &ends, &Options { timeout, ..options.clone() }) {
            Ok(stretch) => stretches.push(stretch),
            Err(reason) => gaps.push(Gap { ends, reason }),
        }
    };
    let mut start = Some(range[0].clone());
    for hole in holes {
        let [low, high] = hole.ends;
        if let (Some(start), Some(low)) = (start, &low) {
            count([start, low.clone()], &mut gaps);
        }
        start = high.clone();
        let ends = [low.unwrap_or(range[0].clone()), high.unwrap_or(range[1].clone())];
        gaps.push(Gap { ends, reason: hole.reason });
    }
    if let Some(start) = start {
        count([start, range[1].clone()], &mut gaps);
    }
    stretches.iter().any(|stretch| stretch.count > 0).then_some((stretches, gaps))
}

/// The tiles cover each stretch and have one root each. The count shows that no two of them share theirs.
fn items(stretches: &[Stretch], has_gaps: bool, digits: u32) -> String {
    let total: usize = stretches.iter().map(|stretch| stretch.count).sum();
    let name = match total {
        0 => "no_roots".into(),
        1 => "exactly_1_root".into(),
        _ => format!("exactly_{total}_roots"),
    };
    let counts: Vec<_> = stretches.iter().map(|stretch| count_on(&stretch.ends)).collect();
    let scope = if has_gaps { "_outside_the_gaps" } else { "" };
    let mut text = format!("claim {name}{scope}: {} = {total}\n", counts.join(" + "));
    let mut number = 0;
    for Stretch { ends: [start, end], count, cuts } in stretches {
        let ends: Vec<_> = [start].into_iter().chain(cuts).chain([end]).collect();
        for k in 0..*count {
            let beside = cuts.iter().take(k + 1).skip(k.saturating_sub(1));
            let digits = beside.map(|cut| significant_digits(cut) + 1).fold(digits as usize, usize::max);
            let (low, high) = (ends[k], ends[k + 1]);
            number += 1;
            text += &format!("enclose root_{number}: root(f(x), x, {low}\n, {high}\n) to {digits} digits\n");
        }
    }
    text
}

fn significant_digits(decimal: &str) -> usize {
    decimal.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).skip_while(|&byte| byte == b'0').count()
}
