//! Special points: finding them, and choosing the chart that measures from one.

mod charts;
mod points;
