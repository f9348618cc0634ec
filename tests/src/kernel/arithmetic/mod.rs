//! Each operation against GMP or MPFR, for direction and width as well as containment.

mod decimal;
mod dyadic;
mod elementary;
mod float;
mod interval;
mod matrix;
mod rational;
