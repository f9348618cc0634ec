//! The plan in the evidence makes every choice that a call needs. No value rests on it: a poor one gives a wide value, or
//! none.

use super::evaluator::{Call, Steering};
use super::inverse::Equation;
use super::quantity::Quantity;
use super::sums::Endless;
use numcert_cert_format::evidence::Plan;
use numcert_kernel::fault::Checked;

impl Steering for Plan {
    fn sum(&self, call: Call) -> Checked<Quantity> {
        Endless::new(call)?.value(self)
    }

    fn inverse(&self, call: Call) -> Checked<Quantity> {
        Equation::new(call)?.value(&self.cuts)
    }
}
