//! The errors of floating-point code, as the library gives them.

use crate::floats::{self, Amount, Budget, ErrorBounds, Provable, WorstError};
use crate::run::{Answer, Options};
use numcert_cert_format::evidence::Proof;
use numcert_checker::Statement;

/// For a claim such as `forall x in f64[a, b]: abs(code(x) - f(x)) <= ulp64(f(x))`: the worst error that a search finds,
/// and the least bound that can be proved. The number in the claim's own bound does not matter.
///
/// `thorough` asks for a search of some seconds. The error says why there is no answer.
pub fn measure_error(statement: &Statement, thorough: bool, options: &Options) -> Result<ErrorBounds, String> {
    floats::measure(statement, thorough, &options.clock(statement)).map_err(|stuck| stuck.describe(statement.claims()))
}

impl Answer {
    /// If this refutes a bound on the error of floating-point code, the error at the counterexample.
    pub fn error_at_the_counterexample(&self, options: &Options) -> Option<Amount> {
        let statement = self.outcome().statement();
        floats::error_at(statement, &self.proof()?, &options.clock(statement))
    }
}

/// For the inequality with this index, if it bounds the error of floating-point code and `proof` proves it.
#[doc(hidden)]
pub fn budget(statement: &Statement, proof: &Proof, index: usize, options: &Options) -> Option<Budget> {
    floats::budget(statement, proof, index, &options.clock(statement))
}

/// The least and the greatest float of each variable.
pub fn float_ranges(statement: &Statement) -> Result<Vec<[f64; 2]>, String> {
    floats::float_ranges(statement, &Options::default().clock(statement))
}

/// The lesser side of an inequality at each point.
pub fn values_at(statement: &Statement, points: &[Vec<f64>]) -> Result<Vec<Option<f64>>, String> {
    floats::values_at(statement, points, &Options::default().clock(statement))
}

/// The worst error that a search finds.
pub fn worst_error(statement: &Statement, thorough: bool, options: &Options) -> Result<WorstError, String> {
    floats::worst_error(statement, thorough, &options.clock(statement))
}

/// The least bound that can be proved, and the worst error on the way.
pub fn least_provable(statement: &Statement, options: &Options) -> Result<(Option<Provable>, WorstError), String> {
    floats::least_provable(statement, &options.clock(statement))
}
