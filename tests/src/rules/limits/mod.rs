//! Special points, singular ends and tails.

mod fine_steps;
mod random_germs;
mod special_points;
mod tails;
