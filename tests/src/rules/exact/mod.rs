//! Terms that are exactly 0.

mod zeros;
