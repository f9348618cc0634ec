//! Systems multiply sizes: what is held for each entry of a Jacobian, and copied for each use of a solution, is counted.

use crate::support::forge::*;
use crate::support::memory::assert_memory_is_counted;
use crate::support::reference::to_bytes;
use crate::support::solutions::number;
use numcert_cert_format::evidence::{Ball, Cell, Constant, Method, Number, Polynomial, Stride};
use numcert_checker::Reason;

const AMPLE: u64 = 1 << 40;
const MEGABYTE: u64 = 1 << 20;

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (1..=count).map(part).collect::<Vec<_>>().join(separator)
}

fn identity(n: usize) -> Vec<Vec<Number>> {
    (0..n).map(|i| (0..n).map(|j| number((i == j).into(), 0)).collect()).collect()
}

/// `constant`, and a tail of this degree that is far below it.
fn long(constant: i64, degree: usize) -> Polynomial {
    polynomial(&[vec![constant << 50], vec![1; degree]].concat(), -50)
}

/// One step from 0 to 1 for `n` components, in which the first guess and the frame have these tails.
fn stepped(source: &str, n: usize, first: Polynomial, frame_degree: usize) -> Certificate {
    let entry = |i: usize, j| long((i == j).into(), if j == 0 { frame_degree } else { 0 });
    let stride = Stride {
        end: number(1, 0),
        centre: None,
        solution: [vec![first], vec![Polynomial::default(); n - 1]].concat(),
        radii: vec![number(1, -10); n],
        frame: (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect(),
        inverse: identity(n),
        bits: [BITS; 2],
        hints: Vec::new(),
    };
    certificate(source, vec![Constant::Ode { backward: vec![], forward: vec![stride] }], by_values(1))
}

#[test]
fn each_entry_of_the_jacobian_and_of_the_drift_is_held() {
    let (n, sum) = (24, joined(24, " + ", |k| format!("y{k}(t)")));
    let system = joined(n, ", ", |k| format!("y{k}'(t) = y1(t)*({sum}), y{k}(0) = 0"));
    let source = format!("ode {system}\nclaim c: y2(1) <= 1");
    assert_memory_is_counted(&stepped(&source, n, long(0, 400), 0), PROVED);
    assert_memory_is_counted(&stepped(&source, n, long(0, 0), 400), PROVED);
}

#[test]
fn each_partial_derivative_is_held_even_if_it_is_zero() {
    let (n, idle) = (60, joined(1500, " + ", |k| format!("{k}*u1")));
    let unknowns = joined(n, ", ", |k| format!("u{k} in [-1, 1]"));
    let equations = joined(n, ", ", |k| if k == 1 { format!("u1 + 0*({idle}) = 0") } else { format!("u{k} = 0") });
    // With no radii it is refused before the Jacobian, and with no cells just after it.
    let with = |radii, memory| {
        let centre = witness(&vec!["0"; n], Method::Intervals);
        let (ball, cells) = (Ball { centre, radii, inverse: identity(n), bits: BITS }, Vec::<Cell>::new());
        let source = format!("solve {unknowns}: {equations}\nclaim c: u1 <= 1");
        under_limits(
            &certificate(&source, vec![Constant::Solve { ball: Box::new(ball), cells }], by_values(1)),
            AMPLE,
            memory,
        )
    };
    assert_eq!(with(vec![], 10 * MEGABYTE), Err(Reason::Malformed));
    assert_eq!(with(vec![number(1, 0); n], 10 * MEGABYTE), Err(Reason::Limit("memory")));
    assert_eq!(with(vec![number(1, 0); n], AMPLE), Err(Reason::Uncovered));
}

#[test]
fn each_use_of_a_solution_pays_for_the_whole_step() {
    // The tail is below the precision of the claim, so nothing of it is left to compose.
    let with = |uses| {
        let claim = joined(uses, " + ", |k| format!("y(1/{k})"));
        let source = format!("ode y'(t) = 0, y(0) = 2^40\nclaim c: {claim} >= 0");
        let first = Polynomial { exponent: -100, ..long(0, 5000) };
        let one = to_bytes(rug::Integer::from(1) << 140_u32);
        let first = Polynomial { coefficients: [&[one], &first.coefficients[1..]].concat(), ..first };
        let mut certificate = stepped(&source, 1, first, 0);
        if let Constant::Ode { forward, .. } = &mut certificate.proofs[0].as_mut().unwrap().constants[0] {
            forward[0].bits[0] = 160;
        }
        under_limits(&certificate, 50_000_000, AMPLE)
    };
    assert_eq!([with(1), with(300)], [PROVED, Err(Reason::Limit("work"))]);
}

#[test]
fn the_argument_of_each_atom_is_held() {
    let sum = joined(40, " + ", |k| format!("(u + {k})^(1/{})", k + 2));
    let source = format!("let u = (1 + pi)^150\nlet s = {sum}\nclaim c: s - s <= 0");
    assert_memory_is_counted(&certificate(&source, vec![], by_values(1)), PROVED);
}
