mod direct;
mod inverses;
mod proving;
mod rest;
mod special;
mod sums;
