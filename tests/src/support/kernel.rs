//! The kernel, taken directly.

use numcert_checker::{Limits, Reason};
use numcert_kernel::fault::Fault;
use numcert_kernel::meter::{Meter, Precision};
use numcert_kernel::term::{Context, ZeroTest};
use numcert_oracle::Planner;
use numcert_rules::exact::Forms;

pub fn meter() -> Meter {
    let limits = Limits::default();
    Meter::new(limits.work, limits.memory, None)
}

pub fn at(bits: u32) -> Precision {
    Precision::fixed(bits, &meter())
}

pub fn context_on(meter: &Meter) -> Context {
    Context::new(meter, Forms::new(meter).boxed(), Planner::default()).unwrap()
}

pub fn context() -> Context {
    context_on(&meter())
}

pub fn refusal<T>(result: Result<T, impl Into<Fault>>) -> Option<Reason> {
    result.err().map(|fault| fault.into().reason)
}
