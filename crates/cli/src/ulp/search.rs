//! The least bound that can be proved.

use super::draft::Draft;
use crate::status::Failure;
use numcert_oracle::{Options, Run, measure_error, prove};

/// In several variables, bounds are tried at these multiples of the worst error, from the loosest that is needed down.
const FACTORS: [f64; 10] = [1.02, 1.1, 1.2, 1.35, 1.5, 2.0, 3.0, 5.0, 20.0, 1000.0];
/// A halving search of those takes so many tries.
const TRIES: u32 = 4;

/// A bound and the attempt to prove it, or why there is none.
pub type Attempt = Result<(String, Run), String>;

pub fn least_bound(draft: &Draft, worst: f64, options: &Options) -> Result<Attempt, Failure> {
    if draft.variables.len() > 1 {
        return by_halving(draft, worst, options);
    }
    // The number only sets the scale of the search, and so its precision.
    let scale = if worst > 0.0 { format!("{worst:.3e}") } else { "1".into() };
    Ok(match measure_error(&draft.statement(&scale)?, false, options).map(|bounds| bounds.provable) {
        Ok(Some(bound)) => Ok((bound.number.clone(), prove(draft.claims(&bound.number)?, options))),
        Ok(None) => Err("no bound was proved; try a longer --timeout or a shorter range".into()),
        Err(reason) => Err(reason),
    })
}

fn by_halving(draft: &Draft, worst: f64, options: &Options) -> Result<Attempt, Failure> {
    let mut options = options.clone();
    options.timeout /= TRIES;
    let (mut open, mut best) = (&FACTORS[..], Err(String::new()));
    while !open.is_empty() {
        let middle = (open.len() - 1) / 2;
        let bound = format!("{:.3e}", worst * open[middle]).replace("e0", "");
        let run = prove(draft.claims(&bound)?, &options);
        let answer = &run.answers()[0];
        if answer.outcome().theorem().is_some() {
            (open, best) = (&open[..middle], Ok((bound, run)));
        } else {
            let reason =
                format!("no bound up to {bound} was proved: {}", answer.reason().unwrap_or("that one is false"));
            (open, best) = (&open[middle + 1..], best.or(Err(reason)));
        }
    }
    Ok(best)
}
