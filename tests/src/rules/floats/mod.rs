mod cover;
mod forged;
mod proving;
mod random_programs;
mod repeats;
mod rounding;
mod several;
mod steps;
