//! Special points, singular ends and tails.

mod random_germs;
mod special_points;
mod tails;
