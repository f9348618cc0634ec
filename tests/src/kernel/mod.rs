//! The core: its arithmetic against GMP and MPFR, and its rules on evidence that no oracle would write.

mod arithmetic;
mod conclusions;
mod cover;
mod domains;
mod model;
mod statements;
mod tampering;
mod terms;
mod witnesses;
