//! Random trees for random formulas. No bound that a sample breaks may be accepted.

use super::forged::{by_tree, face, split};
use crate::liar::settings::rounds;
use crate::support::forge::{BITS, PROVED, point};
use crate::support::random::Random;
use crate::support::reference::real;
use numcert_cert_format::evidence::{Node, Peak, Side, Slope};
use rug::Float;

const GRID: i64 = 6;

/// A formula, and its value at each sample. That is NaN where it is undefined.
struct Formula(String, Vec<Float>);

fn formula(samples: &[[Float; 2]], depth: u32, random: &mut Random) -> Formula {
    if depth == 0 {
        let (choice, constant) = (random.between(0, 4) as usize, random.between(-3, 3));
        let text = ["x", "y", "x", "y"].get(choice).map_or(format!("({constant})"), |&name| name.into());
        return Formula(
            text,
            samples.iter().map(|at| if choice < 4 { at[choice % 2].clone() } else { real(constant) }).collect(),
        );
    }
    let (text, value): (&str, fn(Float, Float) -> Float) = match random.between(0, 14) {
        0 | 1 => ("(#1 + #2)", |a, b| a + b),
        2 | 3 => ("(#1 - #2)", |a, b| a - b),
        4 | 5 => ("(#1*#2)", |a, b| a * b),
        6 => ("(#1/#2)", |a, b| a / b),
        7 => ("max(#1, #2)", |a, b| if a.is_nan() || a > b { a } else { b }),
        8 => ("(#1^2)", |a, _| a.square()),
        9 => ("sin(#1)", |a, _| a.sin()),
        10 => ("atan(#1)", |a, _| a.atan()),
        11 => ("sqrt(#1)", |a, _| a.sqrt()),
        12 => ("log(#1)", |a, _| a.ln()),
        13 => ("abs(#1)", |a, _| a.abs()),
        _ => ("floor(#1)", |a, _| a.floor()),
    };
    let [a, b] =
        [depth - 1, random.between(0, i64::from(depth) - 1) as u32].map(|depth| formula(samples, depth, random));
    let defined = |value: Float| if value.is_finite() { value } else { real(f64::NAN) };
    let values = a.1.into_iter().zip(b.1).map(|(a, b)| defined(value(a, b)));
    Formula(text.replace("#2", &b.0).replace("#1", &a.0), values.collect())
}

fn subtree(depth: u32, random: &mut Random) -> Vec<Node> {
    let (variable, side) = (random.between(0, 1) as u32, random.pick(&[Side::Left, Side::Right]));
    let (node, children) = match random.between(if depth == 0 { 5 } else { 0 }, 8) {
        0 | 1 => (Node::Halve(variable), 2),
        2 => (split(variable, 0, Some(side)), 2),
        3 => (face(variable, side, random.pick(&[Slope::Plain, Slope::Steep, Slope::Linear])), 1),
        4 => (Node::Climb { variable, side, steep: random.one_in(2) }, 2),
        5 if random.one_in(3) => {
            (Node::Concave(Box::new(Peak { centre: vec![point("start"); 2], bits: BITS, excuse: None })), 0)
        }
        _ => (random.pick(&[Node::Plain, Node::Linear, Node::Quadratic]), 0),
    };
    [node].into_iter().chain((0..children).flat_map(|_| subtree(depth - 1, random))).collect()
}

#[test]
fn no_tree_shows_a_bound_that_a_sample_breaks() {
    let mut controls = 0;
    for mut random in rounds(600) {
        let ranges = [(); 2].map(|()| (random.between(-8, 8), random.pick(&[1, 2, 8])));
        let along =
            |axis: usize, step: i64| real(ranges[axis].0 * 8 + ranges[axis].1 * [0, 1, 2, 4, 6, 8][step as usize]) / 32;
        let samples: Vec<_> = (0..GRID * GRID).map(|index| [along(0, index / GRID), along(1, index % GRID)]).collect();
        let Formula(text, values) = formula(&samples, random.between(1, 3) as u32, &mut random);
        let [x, y] = ranges.map(|(start, width)| format!("[{start}/4, {}/4]", start + width));
        let is_defined = values.iter().all(|value| !value.is_nan());
        let greatest = values.iter().fold(f64::MIN, |most, value| most.max(value.to_f64()));
        let statement = |bound: f64| format!("forall x in {x}, y in {y}: {text} <= {bound:e}");
        let broken = statement(if is_defined { greatest - 1e-9 * (1.0 + greatest.abs()) } else { 1e9 });
        for nodes in [(); 4].map(|()| subtree(2, &mut random)) {
            assert!(by_tree(&broken, &nodes).is_err(), "{broken}\n{nodes:?}");
            controls += u32::from(is_defined && by_tree(&statement(greatest + 1.0), &nodes) == PROVED);
        }
    }
    assert!(controls > 300, "only {controls} looser bounds were accepted");
}
