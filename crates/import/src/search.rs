//! The least bound that can be proved.

use crate::draft::Draft;
use numcert_cert_format::evidence::Certificate;
use numcert_oracle::{Amount, Options, Run, WorstError, least_provable, prove, worst_error};

/// In several variables, bounds are tried at these multiples of the worst error, from the loosest that is needed down.
const FACTORS: [f64; 10] = [1.02, 1.1, 1.2, 1.35, 1.5, 2.0, 3.0, 5.0, 20.0, 1000.0];
/// A halving search of those takes so many tries.
const TRIES: u32 = 4;

/// A bound and the attempt to prove it, or why there is none.
pub type Attempt = Result<(String, Run), String>;

/// Its number, as a double.
pub fn size(error: &Amount) -> f64 {
    error.number.parse().unwrap_or(0.0)
}

/// The worst error that is found, and an attempt at this bound, or else at the least.
pub fn search(draft: &Draft, bound: Option<&str>, options: &Options) -> Result<(Option<WorstError>, Attempt), String> {
    let mut worst = worst_error(&draft.statement("1")?, bound.is_none(), options);
    let attempt = match (bound, &mut worst) {
        (Some(bound), _) => Ok((bound.into(), prove(draft.claims(bound)?, options))),
        (None, Ok(worst)) => least_bound(draft, worst, options)?,
        (None, Err(reason)) => Err(reason.clone()),
    };
    Ok((worst.ok(), attempt))
}

/// The search may come upon a worse error than the worst so far.
fn least_bound(draft: &Draft, worst: &mut WorstError, options: &Options) -> Result<Attempt, String> {
    if draft.variables.len() > 1 {
        return by_halving(draft, size(&worst.reached), options);
    }
    let start = if size(&worst.reached) > 0.0 { &worst.reached.number } else { "1" };
    let (provable, met) = match least_provable(&draft.statement(start)?, options) {
        Ok(found) => found,
        Err(reason) => return Ok(Err(reason)),
    };
    if size(&met.reached) > size(&worst.reached) {
        *worst = met;
    }
    Ok(match provable {
        Some((Amount { number, .. }, proof)) => {
            // As an earlier certificate, the proof is checked and need not be found again.
            let (claims, mut options) = (draft.claims(&number)?, options.clone());
            let found = Certificate { statements: claims.to_string(), proofs: vec![proof.encode()] };
            options.earlier = Some(found.encode().into());
            Ok((number, prove(claims, &options)))
        }
        None => Err("no bound was proved; try a longer --timeout, a shorter range, or a --bound with room".into()),
    })
}

fn by_halving(draft: &Draft, worst: f64, options: &Options) -> Result<Attempt, String> {
    let mut options = options.clone();
    options.timeout /= TRIES;
    let (mut open, mut best) = (&FACTORS[..], Err(String::new()));
    while !open.is_empty() {
        let middle = (open.len() - 1) / 2;
        let bound = format!("{:.3e}", worst * open[middle]).trim_end_matches("e0").to_string();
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
