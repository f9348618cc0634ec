//! The errors of floating-point code, as the library gives them.

use crate::floats::{self, Amount, Budget, ErrorBounds};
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
