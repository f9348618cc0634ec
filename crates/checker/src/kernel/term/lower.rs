//! From syntax to terms: the meaning of the claims language.

use super::{Binary, Binder, BinderKind, Context, INFINITY, Id, MAX_FOLDED_BITS, MINUS_INFINITY, Ode, Term, Unary, X};
use crate::{arithmetic::parse_digits, prelude::*, work::product_cost};
use numcert_cert_format::syntax::{self, Body, Expr, Link, Literal, Op, Relation, Span, Width};
use numcert_cert_format::{Claims, evidence::Number, evidence::Point};

/// Of calls and binders inside one another.
const MAX_DEPTH: usize = 500;
const MAX_TERMS: usize = 500_000;

const NOT_CONSTANT: Reason =
    Reason::Unsupported("a range, and the body of a form such as `integral`, cannot depend on an outer variable");
const SEVERAL_TIMES: Reason = Reason::Unsupported("the initial values must all be at one time");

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

/// The ranges and the constraints of a claim.
pub type Domain<'a> = (&'a [[Id; 2]], &'a [Inequality]);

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
    /// The whole comparison.
    pub span: Span,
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
    /// For a formula, which is not in the source, the text to blame.
    origin: Option<Span>,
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
        let expression = Claims::parse_expression(text, &names).map_err(|_| Reason::Malformed)?;
        Lowering { origin: Some(self.origin), ..Lowering::new(self, &[]) }.expression(&expression, &scope)
    }

    pub fn point(&mut self, point: &Point, [start, end]: [Id; 2]) -> Checked<Id> {
        self.origin = Span::default();
        match point {
            Point::Start => Ok(start),
            Point::End => Ok(end),
            Point::Binary(number) => Ok(self.dyadic(number)),
            Point::Formula(text) => self.formula(text, &[]),
        }
    }

    pub fn dyadic(&mut self, Number { mantissa, exponent }: &Number) -> Id {
        self.scaled(Int::from_signed_bytes_le(mantissa), 2, *exponent)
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
        Self { context, items, calls: BTreeMap::new(), systems: BTreeMap::new(), depth: 0, origin: None }
    }

    fn scope(&mut self, variables: usize) -> Vec<Option<Id>> {
        self.context.variables(variables).into_iter().map(Some).collect()
    }

    /// Gives meaning to a definition that has no parameters.
    fn define(&mut self, item: usize) -> Checked<()> {
        self.context.meter.spend(100 + 20 * self.items[item].uses.len() as u64)?;
        let binder = match &self.items[item].body {
            Body::Let { parameters: 0, .. } => return self.call(item, Vec::new()).map(drop),
            Body::Solve { unknowns, equations } => {
                let (scope, ranges) = (self.scope(unknowns.len()), self.ranges(unknowns)?);
                let both_ways = self.inequalities(equations, &scope)?.into_iter().step_by(2);
                let equations = both_ways.map(|each| self.context.sub(each.sides[0], each.sides[1])).collect();
                Binder::Solve { equations, ranges }
            }
            Body::Ode(components) => {
                let scope = self.scope(components.len() + 1);
                let mut ode = Ode { rates: vec![], time: X, initial: vec![] };
                for component in components {
                    let earlier = core::mem::replace(&mut ode.time, self.expression(&component.time, &[])?);
                    require(earlier == X || earlier == ode.time, SEVERAL_TIMES)?;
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
                let (scope, ranges) = (self.scope(variables.len()), self.ranges(variables)?);
                let constraints = self.inequalities(constraints, &scope)?;
                Ok(Goal::Claim { ranges, constraints, inequalities: self.inequalities(links, &scope)? })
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
        for &Link { ref left, relation, ref right, span } in links {
            let [a, b] = [self.expression(left, scope)?, self.expression(right, scope)?];
            let [of_a, of_b] = [left, right].map(|side| side.last().map(|node| node.span).unwrap_or_default());
            all.push(Inequality { sides: [a, b], strict: relation == Relation::Less, origins: [of_a, of_b], span });
            if relation == Relation::Equal {
                all.push(Inequality { sides: [b, a], strict: false, origins: [of_b, of_a], span });
            }
        }
        Ok(all)
    }

    fn expression(&mut self, expression: &Expr, scope: &Scope) -> Checked<Id> {
        self.depth += 1;
        require(self.depth <= MAX_DEPTH, Reason::Limit("definitions inside one another"))?;
        let mut stack = Vec::new();
        for node in expression.iter() {
            self.context.meter.spend(100)?;
            let origin = self.origin.unwrap_or(node.span);
            self.context.origin = origin;
            let arguments = stack.split_off(stack.len().checked_sub(node.arity).ok_or(Reason::Malformed)?);
            let value = match &node.op {
                Op::Number(literal) => self.literal(literal),
                Op::Local(index) => scope.get(*index).copied().flatten().ok_or(NOT_CONSTANT.into()),
                &Op::Defined { item, output } => match (self.systems.get(&item), &arguments[..]) {
                    (Some(&binder), &[time]) => Ok(self.context.unary(Unary::Solution(binder, output), time)),
                    (Some(&binder), _) => Ok(self.context.intern(Term::Bound(binder, output))),
                    (None, _) => self.call(item, arguments),
                },
                Op::Builtin(builtin) => self.context.builtin(builtin, &arguments),
                Op::Binder(kind, body) => self.binder(kind, body, &arguments, scope),
            };
            stack.push(value.map_err(|fault| fault.from_source(origin))?);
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
    fn binder(&mut self, name: &str, body: &Expr, ends: &[Id], scope: &Scope) -> Checked<Id> {
        let (origin, range) = (self.context.origin, <[Id; 2]>::try_from(ends).map_err(|_| Reason::Malformed)?);
        require(range.iter().all(|&end| self.context.is_constant(end)), NOT_CONSTANT)?;
        let constants = scope.iter().map(|local| local.filter(|&value| self.context.is_constant(value)));
        let body = self.expression(body, &constants.chain([Some(X)]).collect::<Vec<_>>())?;
        let context = &mut *self.context;
        context.origin = origin;
        let (kind, body) = match name {
            "integral" => (BinderKind::Integral, body),
            "maximum" => (BinderKind::Maximum, body),
            "minimum" => (BinderKind::Maximum, context.neg(body)),
            "supnorm" => (BinderKind::Maximum, context.abs(body)),
            "root" => (BinderKind::Root, body),
            "count_roots" => (BinderKind::Count, body),
            _ => return Err(Reason::Malformed.into()),
        };
        let index = self.register(Binder::Over(kind, body, range))?;
        let value = self.context.intern(Term::Bound(index, 0));
        Ok(if name == "minimum" { self.context.neg(value) } else { value })
    }
}
