//! From syntax to terms: the meaning of the claims language.

use super::{
    Binary, Binder, BinderKind, Context, INFINITY, Id, MAX_FOLDED_BITS, MINUS_INFINITY, ONE, Ode, PI, Term, Unary, X,
};
use crate::arithmetic::{Int, Rational, parse_digits};
use crate::fault::{Checked, Fault, Reason, require};
use crate::work::product_cost;
use alloc::{collections::BTreeMap, vec, vec::Vec};
use numcert_cert_format::Claims;
use numcert_cert_format::evidence::Point;
use numcert_cert_format::syntax::{self, Body, Builtin, Expr, FloatFormat, Link, Literal, Op, Relation, Span, Width};

/// Of calls and binders inside one another.
const MAX_DEPTH: usize = 500;
const MAX_TERMS: usize = 500_000;

/// What an item asks for.
#[derive(Clone, Debug)]
pub enum Goal {
    Enclose {
        value: Id,
        tolerance: Tolerance,
    },
    /// There is one range for each variable.
    Claim {
        ranges: Vec<[Id; 2]>,
        constraints: Vec<Inequality>,
        inequalities: Vec<Inequality>,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    Relative(Id),
    Absolute(Id),
}

/// `sides[0] <= sides[1]`, or `<`.
#[derive(Clone, Copy, Debug)]
pub struct Inequality {
    pub sides: [Id; 2],
    pub strict: bool,
    pub origins: [Span; 2],
}

impl Inequality {
    /// The text of both sides, and what lies between them.
    pub fn span(&self) -> Span {
        let [a, b] = self.origins;
        Span { start: a.start.min(b.start), end: a.end.max(b.end) }
    }
}

/// The value of each local. A variable of an outer binder has none.
type Scope = [Option<Id>];

struct Lowering<'a> {
    context: &'a mut Context,
    items: &'a [syntax::Item],
    calls: BTreeMap<(usize, Vec<Id>), Id>,
    /// The binder of each `ode` and `solve`.
    systems: BTreeMap<usize, usize>,
    depth: usize,
}

impl Context {
    /// The meaning of the `claim` or `enclose` at `index`.
    pub fn goal(&mut self, claims: &Claims, index: usize) -> Checked<Goal> {
        let mut lowering = Lowering::new(self, claims.items());
        // Constants first and in order, so that a long chain of them needs no depth.
        for item in claims.closure(&[index]) {
            lowering.define(item).map_err(|fault| fault.from_source(claims.items()[item].span))?;
        }
        let goal = lowering.goal(&claims.items()[index].body);
        self.origin = Span::default();
        goal
    }

    /// The meaning of an expression from a certificate, with the given terms for its variables.
    pub fn formula(&mut self, text: &str, variables: &[(&str, Id)]) -> Checked<Id> {
        self.meter.hold(4000 * text.bytes().filter(|byte| !byte.is_ascii_digit()).count() as u64)?;
        self.meter.spend(100 * text.len() as u64)?;
        let (names, scope): (Vec<_>, Vec<_>) = variables.iter().map(|&(name, value)| (name, Some(value))).unzip();
        let mut expression = Claims::parse_expression(text, &names).map_err(|_| Reason::Malformed)?;
        expression.iter_mut().for_each(|node| node.span = self.origin);
        Lowering::new(self, &[]).expression(&expression, &scope)
    }

    pub fn point(&mut self, point: &Point, [start, end]: [Id; 2]) -> Checked<Id> {
        self.origin = Span::default();
        match point {
            Point::Start => Ok(start),
            Point::End => Ok(end),
            Point::Binary { mantissa, exponent } => Ok(self.scaled(Int::from_signed_bytes_le(mantissa), 2, *exponent)),
            Point::Formula(text) => self.formula(text, &[]),
        }
    }

    /// `mantissa * base^exponent`
    fn scaled(&mut self, mantissa: Int, base: u32, exponent: i64) -> Id {
        if base == 2 && mantissa.bits().saturating_add(exponent.unsigned_abs()) <= MAX_FOLDED_BITS {
            return self.number(&Rational::from(mantissa) * &Rational::power_of_two(exponent));
        }
        let (mantissa, base) = (self.number(mantissa), self.number(base));
        let scale = self.pow(base, exponent.unsigned_abs());
        if exponent < 0 { self.div(mantissa, scale) } else { self.mul(mantissa, scale) }
    }
}

impl<'a> Lowering<'a> {
    fn new(context: &'a mut Context, items: &'a [syntax::Item]) -> Self {
        Self { context, items, calls: BTreeMap::new(), systems: BTreeMap::new(), depth: 0 }
    }

    fn variables(&mut self, count: usize) -> Vec<Option<Id>> {
        (0..count).map(|index| Some(self.context.intern(Term::Variable(index)))).collect()
    }

    /// Gives meaning to a definition that has no parameters.
    fn define(&mut self, item: usize) -> Checked<()> {
        let binder = match &self.items[item].body {
            Body::Let { parameters: 0, .. } => return self.call(item, Vec::new()).map(drop),
            Body::Solve { unknowns, equations } => {
                let (scope, ranges) = (self.variables(unknowns.len()), self.ranges(unknowns)?);
                let both_ways = self.inequalities(equations, &scope)?.into_iter().step_by(2);
                Binder::Solve {
                    equations: both_ways.map(|each| self.context.sub(each.sides[0], each.sides[1])).collect(),
                    ranges,
                }
            }
            Body::Ode(components) => {
                let (scope, mut ode) =
                    (self.variables(components.len() + 1), Ode { rates: vec![], time: X, initial: vec![] });
                for component in components {
                    let time = self.expression(&component.time, &[])?;
                    require(
                        ode.time == X || ode.time == time,
                        Reason::Unsupported("the initial values must all be at one time"),
                    )?;
                    ode.time = time;
                    ode.rates.push(self.expression(&component.rate, &scope)?);
                    ode.initial.push(self.expression(&component.initial, &[])?);
                }
                Binder::Ode(ode)
            }
            _ => return Ok(()),
        };
        let index = self.register(binder)?;
        self.systems.insert(item, index);
        Ok(())
    }

    fn register(&mut self, binder: Binder) -> Checked<usize> {
        let binders = &mut self.context.binders;
        self.context.meter.spend(10 * binders.len() as u64)?;
        Ok(binders.iter().position(|known| *known == binder).unwrap_or_else(|| {
            binders.push(binder);
            binders.len() - 1
        }))
    }

    fn goal(&mut self, body: &Body) -> Checked<Goal> {
        match body {
            Body::Enclose { value, width } => {
                let value = self.expression(value, &[])?;
                let tolerance = match *width {
                    Width::Relative { base, count } => {
                        Tolerance::Relative(self.context.scaled(Int::ONE, base, -i64::from(count)))
                    }
                    Width::Absolute(ref width) => Tolerance::Absolute(self.expression(width, &[])?),
                };
                Ok(Goal::Enclose { value, tolerance })
            }
            Body::Claim { variables, constraints, links } => {
                let (scope, ranges) = (self.variables(variables.len()), self.ranges(variables)?);
                let (constraints, inequalities) =
                    (self.inequalities(constraints, &scope)?, self.inequalities(links, &scope)?);
                Ok(Goal::Claim { ranges, constraints, inequalities })
            }
            _ => Err(Reason::Malformed.into()),
        }
    }

    fn ranges(&mut self, variables: &[syntax::Variable]) -> Checked<Vec<[Id; 2]>> {
        let range = |(earlier, variable): (usize, &syntax::Variable)| {
            let Some([start, end]) = &variable.range else { return Ok([MINUS_INFINITY, INFINITY]) };
            let scope = vec![None; earlier];
            Ok([self.expression(start, &scope)?, self.expression(end, &scope)?])
        };
        variables.iter().enumerate().map(range).collect()
    }

    /// An equation is two inequalities.
    fn inequalities(&mut self, links: &[Link], scope: &Scope) -> Checked<Vec<Inequality>> {
        let mut all = Vec::new();
        for Link { left, relation, right } in links {
            let [a, b] = [self.expression(left, scope)?, self.expression(right, scope)?];
            let [of_a, of_b] = [left, right].map(|side| side.last().map(|node| node.span).unwrap_or_default());
            all.push(Inequality { sides: [a, b], strict: *relation == Relation::Less, origins: [of_a, of_b] });
            if *relation == Relation::Equal {
                all.push(Inequality { sides: [b, a], strict: false, origins: [of_b, of_a] });
            }
        }
        Ok(all)
    }

    fn expression(&mut self, expression: &Expr, scope: &Scope) -> Checked<Id> {
        self.depth += 1;
        require(self.depth <= MAX_DEPTH, Reason::Limit("definitions inside one another"))?;
        let mut stack = Vec::new();
        for node in expression {
            self.context.meter.spend(100)?;
            self.context.origin = node.span;
            let arguments = stack.split_off(stack.len().checked_sub(node.arity).ok_or(Reason::Malformed)?);
            let value = match &node.op {
                Op::Number(literal) => self.literal(literal),
                Op::Local(index) => scope.get(*index).copied().flatten().ok_or(NOT_CONSTANT.into()),
                &Op::Defined { item, output } => match (self.systems.get(&item), &arguments[..]) {
                    (Some(&binder), &[time]) => Ok(self.context.unary(Unary::Solution(binder, output), time)),
                    (Some(&binder), _) => Ok(self.context.intern(Term::Bound(binder, output))),
                    (None, _) => self.call(item, arguments),
                },
                Op::Builtin(builtin) => self.builtin(*builtin, &arguments),
                Op::Binder(kind, body) => self.binder(*kind, body, &arguments, scope),
            };
            stack.push(value.map_err(|fault| fault.from_source(node.span))?);
        }
        self.depth -= 1;
        Ok(stack.pop().ok_or(Reason::Malformed)?)
    }

    fn literal(&mut self, literal: &Literal) -> Checked<Id> {
        self.context.meter.spend(4 * product_cost(4 * literal.digits.len() as u64))?;
        let mantissa = parse_digits(literal.digits.as_bytes(), literal.radix).ok_or(Reason::Malformed)?;
        Ok(self.context.scaled(mantissa, literal.base, literal.exponent))
    }

    /// An argument must be defined even if the definition ignores it.
    fn call(&mut self, item: usize, arguments: Vec<Id>) -> Checked<Id> {
        let key = (item, arguments);
        if let Some(&value) = self.calls.get(&key) {
            return Ok(value);
        }
        let Some(Body::Let { value: body, .. }) = self.items.get(item).map(|item| &item.body) else {
            return Err(Reason::Malformed.into());
        };
        require(self.context.entries.len() <= MAX_TERMS, Reason::Limit("the size of definitions written out"))?;
        let mut value = self.expression(body, &key.1.iter().copied().map(Some).collect::<Vec<_>>())?;
        for (index, &argument) in key.1.iter().enumerate() {
            self.context.meter.spend(body.len() as u64)?;
            if !body.iter().any(|node| matches!(node.op, Op::Local(local) if local == index)) {
                value = self.context.binary(Binary::Needs, value, argument);
            }
        }
        self.context.meter.owe(0, 1000 + 64 * key.1.len() as u64);
        self.calls.insert(key, value);
        Ok(value)
    }

    /// The body sees no variable but its own, so every binder can use `X`.
    fn binder(&mut self, kind: syntax::Binder, body: &Expr, ends: &[Id], scope: &Scope) -> Checked<Id> {
        let (origin, range) = (self.context.origin, <[Id; 2]>::try_from(ends).map_err(|_| Reason::Malformed)?);
        require(range.iter().all(|&end| self.context.is_constant(end)), NOT_CONSTANT)?;
        let constants = scope.iter().map(|local| local.filter(|&value| self.context.is_constant(value)));
        let body = self.expression(body, &constants.chain([Some(X)]).collect::<Vec<_>>())?;
        let context = &mut *self.context;
        context.origin = origin;
        let (binder_kind, body) = match kind {
            syntax::Binder::Integral => (BinderKind::Integral, body),
            syntax::Binder::Maximum => (BinderKind::Maximum, body),
            syntax::Binder::Minimum => (BinderKind::Maximum, context.neg(body)),
            syntax::Binder::Supnorm => (BinderKind::Maximum, context.abs(body)),
            syntax::Binder::Root => (BinderKind::Root, body),
            syntax::Binder::CountRoots => (BinderKind::Count, body),
        };
        let index = self.register(Binder::Over(binder_kind, body, range))?;
        let value = self.context.intern(Term::Bound(index, 0));
        Ok(if kind == syntax::Binder::Minimum { self.context.neg(value) } else { value })
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Id]) -> Checked<Id> {
        let context = &mut *self.context;
        Ok(match (builtin, arguments) {
            (Builtin::Pi, []) => PI,
            (Builtin::E, []) => context.unary(Unary::Exp, ONE),
            (Builtin::Infinity, []) => INFINITY,
            (Builtin::Negate, &[a]) => context.neg(a),
            (Builtin::Add, &[a, b]) => context.add(a, b),
            (Builtin::Subtract, &[a, b]) => context.sub(a, b),
            (Builtin::Multiply, &[a, b]) => context.mul(a, b),
            (Builtin::Divide, &[a, b]) => context.div(a, b),
            (Builtin::Power, &[a, b]) => context.binary(Binary::Power, a, b),
            (Builtin::Round(format), &[a]) => round(context, format, a)?,
            (Builtin::Abs, &[a]) => context.abs(a),
            (Builtin::Max, &[first, ref rest @ ..]) => {
                rest.iter().fold(first, |a, &b| context.binary(Binary::Max, a, b))
            }
            (Builtin::Min, _) => {
                let negated: Vec<_> = arguments.iter().map(|&a| context.neg(a)).collect();
                let greatest = self.builtin(Builtin::Max, &negated)?;
                self.context.neg(greatest)
            }
            (Builtin::Poly, &[x, ref lower @ .., highest]) => {
                let start = if lower.is_empty() { context.binary(Binary::Needs, highest, x) } else { highest };
                lower.iter().rfold(start, |sum, &coefficient| {
                    let product = context.mul(sum, x);
                    context.add(coefficient, product)
                })
            }
            (_, &[a]) => match definition(builtin).ok_or(Reason::Malformed)? {
                Definition::Primitive(op) => context.unary(op, a),
                Definition::Formula(text) => context.formula(text, &[("x", a)])?,
            },
            _ => return Err(Reason::Malformed.into()),
        })
    }
}

const NOT_CONSTANT: Reason =
    Reason::Unsupported("a range, and the body of a form such as `integral`, cannot depend on an outer variable");

enum Definition {
    Primitive(Unary),
    Formula(&'static str),
}

/// The functions of one argument. Each formula is defined exactly where its function is, and none of its quotients is
/// ever 0/0.
fn definition(builtin: Builtin) -> Option<Definition> {
    use Definition::{Formula, Primitive};
    Some(match builtin {
        Builtin::Sqrt => Primitive(Unary::Root(2)),
        Builtin::Cbrt => Primitive(Unary::Root(3)),
        Builtin::Exp => Primitive(Unary::Exp),
        Builtin::Log => Primitive(Unary::Log),
        Builtin::Sin => Primitive(Unary::Sin),
        Builtin::Cos => Primitive(Unary::Cos),
        Builtin::Atan => Primitive(Unary::Atan),
        Builtin::Erfc => Primitive(Unary::Erfc),
        Builtin::Exp2 => Formula("2^x"),
        Builtin::Exp10 => Formula("10^x"),
        Builtin::Expm1 => Formula("exp(x) - 1"),
        Builtin::Log2 => Formula("log(x)/log(2)"),
        Builtin::Log10 => Formula("log(x)/log(10)"),
        Builtin::Log1p => Formula("log(1 + x)"),
        Builtin::Tan => Formula("sin(x)/cos(x)"),
        Builtin::Asin => Formula("2*atan(x/(1 + sqrt(1 - x^2)))"),
        Builtin::Acos => Formula("pi/2 - asin(x)"),
        Builtin::Sinh => Formula("(exp(x) - exp(-x))/2"),
        Builtin::Cosh => Formula("(exp(x) + exp(-x))/2"),
        Builtin::Tanh => Formula("1 - 2/(exp(2*x) + 1)"),
        Builtin::Asinh => Formula("log(x + sqrt(x^2 + 1))"),
        Builtin::Acosh => Formula("log(x + sqrt(x^2 - 1))"),
        Builtin::Atanh => Formula("(log(1 + x) - log(1 - x))/2"),
        Builtin::Erf => Formula("1 - erfc(x)"),
        _ => return None,
    })
}

fn round(context: &mut Context, FloatFormat { bits, limit }: FloatFormat, a: Id) -> Checked<Id> {
    let value = context.as_number(a).filter(|value| value.size() <= MAX_FOLDED_BITS);
    let value =
        value.ok_or(Reason::Unsupported("only a rational constant of moderate size can be rounded to a float"))?;
    let (size, rounded) = (value.size(), value.to_nearest_float(bits, 3 - limit - bits));
    context.meter.spend(4 * crate::work::fraction_cost(size))?;
    if crate::arithmetic::bit_length(&(rounded.numerator() / rounded.denominator())) > limit {
        return Err(Fault::from(Reason::Unsupported("the number is too large for this floating-point format")));
    }
    Ok(context.number(rounded))
}
