//! A certificate cannot ask for more work or memory than it is allowed.

mod allocations;
mod budget;
mod hostile;
mod room;
mod sizes;
mod systems;
