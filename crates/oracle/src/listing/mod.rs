//! Writing claims files about roots that the user has not yet located.

mod gaps;
mod question;
mod roots;
mod solution;

pub use roots::{Gap, ListingError, RootListing, list_roots};
pub use solution::isolate_solution;
