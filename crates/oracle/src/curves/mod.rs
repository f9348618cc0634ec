//! What a plot of an item shows, as plain numbers. They are samples, and prove nothing.

mod difference;
mod errors;
mod figure;
mod labels;
mod map;
mod sketch;
mod subjects;

pub use figure::{Axis, Curve, Figure, Mark, Role, Tile, Tone};

use crate::caches;
use crate::clock::Clock;
use crate::run::{Answer, Options};
use numcert_checker::unstable::replay;
use numcert_kernel::term::{self};

impl Answer {
    /// A figure for each function of one variable in the item: the sides of a `forall`, the body of a form such as
    /// `integral`, and the solution of an `ode`. Sides that nearly agree have a second figure, of their difference. A
    /// claim in two variables has a map. What is not sampled within the timeout is left out.
    pub fn figures(&self, options: &Options) -> Vec<Figure> {
        caches::free_when_this_thread_ends();
        let (statement, clock) = (self.outcome().statement(), Clock::start(options.timeout, options.cancelled.clone()));
        let mut context = clock.context();
        let Ok(goal) = term::goal(&mut context.terms, statement.claims(), statement.index()) else { return Vec::new() };
        // Checking leaves the value of each form and each solution in the context.
        let proof = self.proof();
        let proof = proof.as_ref().filter(|proof| replay(&mut context, &goal, proof).is_ok());
        if let Some(figure) =
            errors::figure(statement, proof, &clock).or_else(|| map::figure(&mut context, &clock, statement, &goal))
        {
            return vec![figure];
        }
        let subjects = subjects::subjects(&mut context, statement, &goal, proof).unwrap_or_default();
        subjects.iter().filter_map(|subject| sketch::sketch(&mut context, &clock, subject)).flatten().collect()
    }
}
