//! Local search for a point that makes the first fact large and keeps the others: Newton's method with a penalty.

use super::algebra::Poly;
use super::effort::Effort;
use super::interior::product_cost;
use super::matrix::Matrix;
use super::scalar::Scalar;
use super::summand::{Equation, Fact};

const MAX_STEPS: usize = 60;
/// A point this far out has left every local maximum behind.
const FAR: f64 = 1e9;

/// Terms as a coefficient and the variables to multiply, with repeats.
struct Terms<T>(Vec<(T, Vec<usize>)>);

impl<T: Scalar> Terms<T> {
    fn new(p: &Poly, zero: &T) -> Self {
        let factors = |(x, k): (usize, u32)| std::iter::repeat_n(x, k as usize);
        Self(
            p.terms().map(|(monomial, c)| (zero.fraction(c), monomial.factors().flat_map(factors).collect())).collect(),
        )
    }

    fn at(&self, point: &[T]) -> T {
        let term = |(c, factors): &(T, Vec<usize>)| factors.iter().fold(c.clone(), |product, &x| product * &point[x]);
        self.0.iter().fold(point[0].number(0.0), |sum, each| sum + &term(each))
    }
}

struct Function<T> {
    value: Terms<T>,
    /// For each variable that occurs: the derivative, and its derivatives by that variable and the earlier ones.
    slopes: Vec<(usize, Terms<T>, Vec<Terms<T>>)>,
    is_equation: bool,
}

pub struct Landscape<T> {
    functions: Vec<Function<T>>,
    /// Of evaluating every function once.
    cost: f64,
}

impl<T: Scalar> Landscape<T> {
    pub fn new(facts: &[Fact], zero: &T) -> Self {
        let equations = Equation::all_in(facts);
        let function = |(index, Fact { poly, .. }): (usize, &Fact)| {
            let variables: Vec<_> = poly.variables().into_iter().collect();
            let slope = |(count, &x): (usize, &usize)| {
                let slope = poly.derivative(x);
                let bends = variables[..=count].iter().map(|&y| Terms::new(&slope.derivative(y), zero)).collect();
                (x, Terms::new(&slope, zero), bends)
            };
            Function {
                value: Terms::new(poly, zero),
                slopes: variables.iter().enumerate().map(slope).collect(),
                is_equation: equations.iter().any(|equation| equation.facts.contains(&index)),
            }
        };
        let products: u32 = facts.iter().flat_map(|fact| fact.poly.terms()).map(|term| term.0.degree() + 4).sum();
        let cost = 3.0 * f64::from(products) * product_cost(zero.bits());
        Self { functions: facts.iter().enumerate().map(function).collect(), cost }
    }

    /// The height to lower, and for each function the first and second derivatives of the height by its value.
    fn height(&self, point: &[T], stiffness: f64) -> (T, Vec<Option<(T, f64)>>) {
        let number = |value| point[0].number(value);
        let mut height = -self.functions[0].value.at(point);
        let mut pulls = vec![Some((number(-1.0), 0.0))];
        for function in &self.functions[1..] {
            // Aiming a little inside makes up for how far the penalty gives way.
            let inside = if function.is_equation { 0.0 } else { stiffness.powf(-0.75) };
            let breach = function.value.at(point) - &number(inside);
            let pull = (breach < number(0.0)).then(|| breach.clone() * &number(stiffness));
            pull.iter().for_each(|pull| height.add_product(pull, &(breach.clone() * &number(0.5))));
            pulls.push(pull.map(|pull| (pull, stiffness)));
        }
        (height, pulls)
    }

    /// The gradient negated, and the lower triangle of the Hessian.
    fn derivatives(&self, point: &[T], pulls: &[Option<(T, f64)>]) -> (Vec<T>, Matrix<T>) {
        let zero = point[0].number(0.0);
        let (mut downhill, mut hessian) = (vec![zero.clone(); point.len()], Matrix::diagonal(point.len(), &zero));
        for (function, pull) in self.functions.iter().zip(pulls) {
            let Some((pull, stiffness)) = pull else { continue };
            let slopes: Vec<_> = function.slopes.iter().map(|(x, slope, _)| (*x, slope.at(point))).collect();
            for ((x, slope), (.., bends)) in slopes.iter().zip(&function.slopes) {
                downhill[*x].add_product(&-pull.clone(), slope);
                for ((y, other), bend) in slopes.iter().zip(bends) {
                    hessian[*x][*y].add_product(pull, &bend.at(point));
                    hessian[*x][*y].add_product(&(slope.clone() * &zero.number(*stiffness)), other);
                }
            }
        }
        (downhill, hessian)
    }

    /// Moves the point downhill, and returns the height that it reaches.
    pub fn descend(&self, point: &mut Vec<T>, stiffness: f64, effort: &Effort) -> Option<f64> {
        effort.spend(0.0)?;
        let (zero, size) = (point[0].number(0.0), point.len());
        let ((mut height, mut pulls), mut damping) = (self.height(point, stiffness), 1.0);
        let resolution = (8.0 - f64::from(zero.bits()) * 0.75).exp2();
        let cost = self.cost + (size as f64).powi(2) * (size as f64 + 20.0) * product_cost(zero.bits()) + 500.0;
        for _ in 0..MAX_STEPS {
            effort.spend(cost * size as f64)?;
            let (downhill, hessian) = self.derivatives(point, &pulls);
            let reach = point.iter().map(|x| x.rough().abs()).fold(1.0, f64::max);
            loop {
                effort.spend(cost)?;
                if reach > FAR || damping > 1e200 {
                    return Some(height.rough());
                }
                let damped = Matrix::diagonal(size, &zero.number(damping)).plus(&zero.number(1.0), &hessian);
                if let Some(change) = damped.cholesky().map(|factor| factor.solve(downhill.clone())) {
                    let length = change.iter().map(|x| x.rough().abs()).fold(0.0, f64::max);
                    if length < resolution * reach {
                        return Some(height.rough());
                    }
                    let next: Vec<_> = change.into_iter().zip(&*point).map(|(change, x)| change + x).collect();
                    let (lower, next_pulls) = self.height(&next, stiffness);
                    if lower < height && length <= reach {
                        (*point, height, pulls, damping) = (next, lower, next_pulls, damping / 16.0);
                        break;
                    }
                }
                damping *= 8.0;
            }
        }
        Some(height.rough())
    }
}
