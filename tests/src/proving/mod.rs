//! From a claim to a checked certificate. Reference values are closed forms, evaluated by MPFR.

mod demanding;
mod examples;
mod extrema;
mod functions;
mod hard_places;
mod improper;
mod inequalities;
mod integrals;
mod magnitudes;
mod runs;
mod statements;
mod undefined;
