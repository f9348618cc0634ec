//! From source that has a compiler to tested definitions.

use crate::compare::{compare, points};
use crate::format::Format;
use crate::ir::{Function, Type};
use crate::machine::Program;
use crate::names;
use crate::request::{Import, Parameter, Request, comment};
use crate::source::Build;
use crate::symbolic::{Kind, Span};
use crate::tree::{Explorer, Gap};
use crate::write::write;

/// Over all paths, with loops unrolled.
const MAX_TERMS: usize = 20_000;
const MAX_GAPS_SHOWN: usize = 12;

fn signature(function: &Function) -> Option<(Vec<Kind>, Format)> {
    let kind = |(kind, _): &(Type, String)| match *kind {
        Type::Float(format) => Some(Kind::Float(format)),
        Type::Integer(width @ (32 | 64)) => Some(Kind::Integer(width)),
        _ => None,
    };
    let kinds: Vec<_> = function.parameters.iter().map(kind).collect::<Option<_>>()?;
    let Type::Float(format) = function.returns else { return None };
    (!kinds.is_empty()).then_some((kinds, format))
}

fn spans(request: &Request, kinds: &[Kind]) -> Result<Vec<Span>, String> {
    request.check_range_count(kinds.len())?;
    let span = |(index, kind): (usize, &Kind)| match (request.ranges.get(index), *kind) {
        (None, _) => Ok(kind.span()),
        (Some(range), Kind::Float(format)) => range.floats(format),
        (Some(range), Kind::Integer(_)) => {
            let ([low, high], [least, most]) = (range.floats(Format::F64)?, kind.span());
            let span = [low.ceil().max(least), high.floor().min(most)];
            if span[0] <= span[1] { Ok(span) } else { Err(format!("{range} holds no integer of its parameter's type")) }
        }
    };
    kinds.iter().enumerate().map(span).collect()
}

/// One line for each place and reason, with a box around its inputs.
fn described(explorer: &Explorer) -> Vec<String> {
    let mut merged: Vec<(&Gap, Vec<Span>)> = Vec::new();
    for gap in &explorer.gaps {
        match merged.iter_mut().find(|(other, _)| other.place == gap.place && other.reason == gap.reason) {
            Some((_, hull)) => hull
                .iter_mut()
                .zip(&gap.inputs)
                .for_each(|(hull, more)| *hull = [hull[0].min(more[0]), hull[1].max(more[1])]),
            None => merged.push((gap, gap.inputs.clone())),
        }
    }
    merged.sort_by_key(|(gap, _)| !gap.is_a_missing_call);
    let line = |(gap, hull): &(&Gap, Vec<Span>)| {
        let text = format!("{}: undefined on a path for {}: {}", gap.place, explorer.describe(hull), gap.reason);
        numcert_diagnostics::printable(&text)
    };
    merged.iter().take(MAX_GAPS_SHOWN).map(line).collect()
}

fn presumption(explorer: &Explorer) -> Option<String> {
    let names: Vec<_> = explorer.presumed.iter().map(|name| format!("`{name}`")).collect();
    let text = format!("it relies on no other code changing these, which are not `const`: {}", names.join(", "));
    (!names.is_empty()).then(|| numcert_diagnostics::printable(&text))
}

/// The definitions of a function, still untested, and the inputs to test them on.
pub fn translate(
    request: &Request,
    program: &Program,
    [wanted, symbol]: [&str; 2],
) -> Result<(Import, Vec<Vec<f64>>), String> {
    let file = request.shown_file();
    let unfit =
        || format!("{file}: `{wanted}` must be a function from floats, doubles or integers to a float or a double");
    let function = program.modules[0].function(symbol).ok_or_else(unfit)?;
    let (kinds, format) = signature(&function).ok_or_else(unfit)?;
    let spans = spans(request, &kinds)?;

    let mut explorer = Explorer::new(program, &function, &kinds, &file, request.ranges.is_empty());
    let tree = explorer.explore(&spans)?;
    if let Some(gap) =
        explorer.gaps.iter().max_by_key(|gap| gap.is_a_missing_call).filter(|_| explorer.boxes.is_empty())
    {
        let lead = if gap.is_a_missing_call { "cannot import" } else { "no input has a finite result:" };
        return Err(format!("{}: {lead} {}", gap.place, gap.reason));
    }
    let terms = explorer.graph.reached(tree.all_terms(), |_| false).len();
    if terms > MAX_TERMS {
        return Err(format!(
            "{file}: cannot import `{wanted}`: it comes to {terms} operations, and {MAX_TERMS} is the most"
        ));
    }
    let name = names::of_function(wanted.rsplit("::").next().unwrap_or(wanted));
    let inputs: Vec<_> =
        (0..kinds.len()).map(|index| (explorer.inputs[index].0, explorer.name_of_input(index))).collect();
    let (text, names) = write(&explorer.graph, &tree, &name, &inputs);
    let parameters = names.into_iter().zip(&kinds).map(|(name, &kind)| Parameter { name, kind }).collect();
    let gaps = described(&explorer);
    let presumption = presumption(&explorer);
    let import =
        Import { name, parameters, format, text, gaps, presumption, tested: None, precondition: None, ideal: None };
    Ok((import, points(&kinds, &spans, &explorer.boxes, terms)))
}

pub fn import(request: &Request) -> Result<Import, String> {
    let wanted = request.function.as_deref().ok_or("name the function with --function")?;
    let build = Build::new(request, wanted)?;
    let (mut import, points) = translate(request, &build.compiled.program, [wanted, &build.compiled.symbol])?;
    let kinds: Vec<_> = import.parameters.iter().map(|parameter| parameter.kind).collect();
    import.tested = Some(compare(&import, points, |points| build.results(&kinds, import.format, points))?);
    import.text = heading(request, wanted, &build.compiled.command, &import) + &import.text;
    Ok(import)
}

fn heading(request: &Request, function: &str, command: &[String], import: &Import) -> String {
    let mut lines =
        vec![format!("`{}` is `{function}` of {}, imported by numcert.", import.name, request.shown_file())];
    if !command.is_empty() {
        let files = request.more_files.iter().map(|file| file.to_string_lossy().into_owned());
        let quoted = |word: String| match word.contains(|c: char| !c.is_alphanumeric() && !"-_=+./,:".contains(c)) {
            true => format!("'{}'", word.replace('\'', "'\\''")),
            false => word,
        };
        lines.push(format!(
            "Compiled with: {}",
            command.iter().cloned().chain(files).map(quoted).collect::<Vec<_>>().join(" ")
        ));
    }
    lines.extend(import.tested.map(|count| format!("It matched the compiled function bit for bit on {count} inputs.")));
    if !request.ranges.is_empty() {
        let ranges: Vec<_> = request.ranges.iter().map(ToString::to_string).collect();
        lines.push(format!("It is undefined, as 1/0 is, outside {}.", ranges.join(" by ")));
    }
    lines.iter().chain(&import.presumption).chain(&import.gaps).map(|line| comment(line)).collect()
}
