//! Statements about a member of a family: their text, whether they are true, and how a liar bends them.

use super::families::Family;
use super::truth::{Truth, Values, is_tie};
use crate::support::random::Random;
use crate::support::reference::{parsed, real};
use numcert_checker::Outcome;
use rug::{Float, Rational, ops::Pow};
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
enum Relation {
    AtMost,
    Below,
    AtLeast,
    Above,
    Equal,
}

use Relation::*;

#[derive(Clone)]
enum Question {
    Compare(Relation, Rational),
    Within(Rational, Rational),
    Digits(i32),
}

#[derive(Clone)]
pub struct Statement {
    family: &'static Family,
    /// Dyadic, so that the closed forms see exactly when one meets a pole or an end.
    parameters: [Float; 3],
    question: Question,
}

/// The nearest multiple of `2^-places`.
fn rounded(value: &Float, places: u32) -> Rational {
    Rational::from((value.clone() << places).to_integer().unwrap()) >> places
}

fn offset(value: &Float, sign: i32, places: u32) -> Rational {
    rounded(value, places + 4) + (Rational::from(sign) >> places)
}

/// Mostly so small that even a slightly unsound bound would cross it.
pub fn small_places(random: &mut Random) -> u32 {
    let any = random.between(1, 60) as u32;
    random.pick(&[any, 100])
}

fn is_at_most(a: &Float, b: &Float) -> bool {
    a <= b || is_tie(a, b)
}

impl Statement {
    /// True and false statements, with room to spare or, where an extreme is a short number, with none.
    pub fn provable(family: &'static Family, parameters: [f64; 3]) -> Vec<Self> {
        let with = |question| Self { family, parameters: parameters.map(real), question };
        let Values { least, greatest } = with(Question::Digits(0)).truth().unwrap();
        let mut questions = Vec::new();
        for (extreme, outward, [weak, strict]) in [(&greatest, 1, [AtMost, Below]), (&least, -1, [AtLeast, Above])] {
            if !extreme.is_finite() {
                continue;
            }
            questions.push(Question::Compare(weak, offset(extreme, outward, 14)));
            questions.push(Question::Compare(strict, offset(extreme, -outward, 10)));
            let short = rounded(extreme, 8);
            if family.is_known_exactly() && (extreme.clone() - &short).abs() < 1e-100 {
                questions.push(Question::Compare(weak, short.clone()));
                questions.extend((!family.needs_a_law).then_some(Question::Compare(strict, short)));
            }
        }
        if least.is_finite() && greatest.is_finite() {
            questions.push(Question::Within(offset(&least, -1, 3), offset(&greatest, 1, 3)));
        }
        if least == greatest && !least.is_zero() {
            questions.push(Question::Digits(6));
        }
        questions.into_iter().map(with).collect()
    }

    pub fn truth(&self) -> Truth {
        let [a, b, c] = self.parameters.clone();
        (self.family.truth)(a, b, c)
    }

    /// Moves an end of a range, a coefficient or an initial value. Twice over, it is still at most four times as large.
    pub fn change_a_parameter(&mut self, random: &mut Random) {
        let text = [self.family.definitions, self.family.subject].concat();
        let used: Vec<_> = (0..3).filter(|&index| text.contains(NAMES[index])).collect();
        let (index, other) = (random.pick(&used), random.pick(&used));
        let (value, sign) = (self.parameters[index].clone(), real(random.pick(&[-1, 1])));
        self.parameters[index] = match random.between(0, 9) {
            0 => real(0),
            1 => -value,
            2 => value * random.pick(&[0.5, 2.0]),
            3 => self.parameters[other].clone(),
            4 | 5 => value + (sign >> random.between(0, 3) as u32),
            _ => value + (sign >> random.between(4, 60) as u32),
        };
    }

    pub fn change_the_relation(&mut self, random: &mut Random) {
        match &mut self.question {
            Question::Compare(relation, _) => *relation = random.pick(&[AtMost, Below, AtLeast, Above, Equal]),
            Question::Within(low, high) => std::mem::swap(low, high),
            Question::Digits(digits) => *digits = random.between(1, 9) as i32,
        }
    }

    /// Puts a bound at the truth or just beside it, on the side that makes the claim true or on the other.
    pub fn move_a_bound(&mut self, values: &Values, to_hold: bool, random: &mut Random) {
        let (bound, is_upper) = match &mut self.question {
            Question::Compare(relation, bound) => (bound, matches!(relation, AtMost | Below)),
            Question::Within(low, _) if random.one_in(2) => (low, false),
            Question::Within(_, high) => (high, true),
            Question::Digits(_) => return,
        };
        let extreme = if is_upper { &values.greatest } else { &values.least };
        let sign = if is_upper == to_hold { 1 } else { -1 };
        if extreme.is_finite() {
            *bound = offset(extreme, if random.one_in(8) { 0 } else { sign }, small_places(random));
        }
    }

    fn holds(&self, Values { least, greatest }: &Values) -> bool {
        let within = |low, high| is_at_most(&real(low), least) && is_at_most(greatest, &real(high));
        match &self.question {
            Question::Compare(AtMost, bound) => is_at_most(greatest, &real(bound)),
            Question::Compare(Below, bound) => !is_at_most(&real(bound), greatest),
            Question::Compare(AtLeast, bound) => is_at_most(&real(bound), least),
            Question::Compare(Above, bound) => !is_at_most(least, &real(bound)),
            Question::Compare(Equal, value) => within(value, value),
            Question::Within(low, high) => within(low, high),
            Question::Digits(_) => true,
        }
    }

    /// Whether the checker would be right to give this outcome.
    pub fn admits(&self, truth: &Truth, outcome: &Outcome) -> bool {
        let holds = truth.as_ref().is_some_and(|values| self.holds(values));
        match (outcome, &self.question, truth) {
            (Outcome::Proved(theorem), &Question::Digits(digits), Some(Values { least: value, .. })) => {
                let (lower, upper) = theorem.decimal_bounds().unwrap();
                let (lower, upper) = (parsed(lower), parsed(upper));
                let allowed = real(10).pow(-digits) * lower.clone().abs().max(&upper.clone().abs());
                is_at_most(&lower, value) && is_at_most(value, &upper) && is_at_most(&(upper - lower), &allowed)
            }
            (Outcome::Proved(_), ..) => holds,
            (Outcome::Refuted(_), ..) => !holds,
            _ => false,
        }
    }
}

const NAMES: [&str; 3] = ["$a", "$b", "$c"];

/// As a claims file.
impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Family { definitions, subject, .. } = self.family;
        let item = match &self.question {
            Question::Compare(relation, bound) => {
                format!("claim it: {subject} {} {bound}", ["<=", "<", ">=", ">", "="][*relation as usize])
            }
            Question::Within(low, high) => format!("claim it: {subject} in [{low}, {high}]"),
            Question::Digits(digits) => format!("enclose it: {subject} to {digits} digits"),
        };
        let fill = |text: String, (name, value): (_, &Float)| {
            text.replace(name, &format!("({})", value.to_rational().unwrap()))
        };
        f.write_str(NAMES.into_iter().zip(&self.parameters).fold(format!("{definitions}\n{item}"), fill).trim())
    }
}
