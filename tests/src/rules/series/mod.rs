mod direct;
mod inverses;
mod plan;
mod proving;
mod rest;
mod special;
mod sums;
