//! The oracle of numcert: it finds evidence for claims, in floating point.
//!
//! Nothing here is trusted. Every verdict that it returns was made by the checker, from the evidence that goes into
//! the certificate.
//!
//! ```
//! use numcert_oracle::{Claims, Options, prove};
//!
//! let run = prove(Claims::parse("claim below: forall x in [0, 1]: sin(x) <= x")?, &Options::default());
//! assert!(run.answers()[0].outcome().theorem().is_some());
//! assert!(numcert_checker::check(&run.certificate()).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod accuracy;
mod activity;
pub mod approx;
mod arguments;
mod boxes;
mod caches;
mod cases;
mod clock;
mod constants;
mod cover;
mod crew;
pub mod curves;
mod digits;
mod equations;
mod exact;
mod floats;
mod forest;
mod identities;
mod laws;
mod limits;
mod listing;
mod magnitude;
mod measures;
mod numeric;
#[doc(hidden)]
pub mod numerics;
mod odes;
mod run;
mod search;
mod series;
mod several;
mod sharpest;
mod strategy;
mod stuck;
mod survey;
mod text;
mod typed;
mod witness;

pub use activity::Activity;
#[doc(hidden)]
pub use arguments::by_inequality;
pub use digits::{Digits, Progress};
pub use floats::{Amount, Budget, ErrorBounds, Unit};
pub use listing::{Gap, ListingError, RootListing, isolate_solution, list_roots};
pub use measures::{budget, measure_error};
pub use numcert_checker::{Claims, Families, Family, Outcome, Refutation, Statement, SyntaxError, Theorem};
pub use run::{Answer, Options, Run, prove};
pub use sharpest::Sharpest;
pub use typed::variable_in;
#[doc(hidden)]
pub use {
    floats::WorstError,
    measures::{float_ranges, least_provable, values_at, worst_error},
    series::Planner,
};
