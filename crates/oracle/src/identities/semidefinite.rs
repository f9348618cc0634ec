//! From a semidefinite program to an identity.

use super::effort::Effort;
use super::face::faces;
use super::gram::Program;
use super::interior::solve;
use super::rounding::exact_summands;
use super::scalar::Pair;
use super::summand::Summand;
use rug::Float;

/// Summands whose sum lies in the ideal. When every solution is singular, it keeps to the face that they span.
pub fn summands(program: &Program, effort: &Effort) -> Option<Vec<Summand>> {
    let mut tried = Vec::new();
    for bits in [53, 104, 256, 640].into_iter().take_while(|&bits| effort.affords(program.cost(bits))) {
        let solution = match bits {
            53 => solve(&program.equations, 0.0, effort),
            104 => solve(&program.equations, Pair::default(), effort),
            _ => solve(&program.equations, Float::new(bits), effort),
        }?;
        if let Some(found) = exact_summands(program, &solution, effort) {
            return Some(found);
        }
        for face in faces(&program.blocks, &solution, effort) {
            if !tried.contains(&face) {
                let smaller = Program::new(face.clone(), program.ideal, effort);
                if let Some(found) = smaller.and_then(|smaller| summands(&smaller, effort)) {
                    return Some(found);
                }
                tried.push(face);
            }
        }
    }
    None
}
