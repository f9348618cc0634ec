//! Which functions of an item are worth a figure, and what the evidence says about each.

use super::figure::Role;
use super::labels::{self, Form};
use crate::equations::roots::with_simple_zeros;
use crate::numeric::sample::Program;
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Piece, Point, Proof, Stride, Witness};
use numcert_checker::Statement;
use numcert_kernel::meter::Paid;
use numcert_kernel::range::over_a_range;
use numcert_kernel::term::{self, Binary, Binder, BinderKind, Claim, Context, Goal, Id, Inequality, Term, Unary, X};

/// More curves than this cannot be told apart.
const MAX_COMPONENTS: usize = 6;

pub struct Subject {
    pub variable: String,
    pub range: [Id; 2],
    pub curves: Vec<(String, Role, Id)>,
    /// Where the pieces of the evidence meet. Samples follow them, since they are dense where the function is hard.
    pub cuts: Vec<Id>,
    /// What the pieces are called, if they are to be drawn.
    pub pieces: Option<&'static str>,
    /// Other points that must be among the samples.
    pub witnesses: Vec<Id>,
    pub interest: Interest,
    /// For each inequality of a `forall`, the greater side less the lesser, with its label.
    pub margins: Vec<(String, Id)>,
}

/// What to mark.
pub enum Interest {
    Nothing,
    /// Where the first term of a pair is greatest, on the curve of the second.
    Peak(&'static str, Vec<[Id; 2]>),
    /// The zeros of this term.
    Zeros(Id),
    /// Each is a label, a place and a value.
    Points(Vec<(String, Id, Id)>),
}

impl Subject {
    fn new(variable: String, range: [Id; 2], curves: Vec<(String, Role, Id)>, interest: Interest) -> Self {
        Self {
            variable,
            range,
            curves,
            cuts: Vec::new(),
            pieces: None,
            witnesses: Vec::new(),
            interest,
            margins: Vec::new(),
        }
    }

    fn cut(&mut self, context: &mut Context, pieces: &[Piece]) {
        let inner = pieces.iter().filter(|piece| piece.end != Point::End);
        self.cuts.extend(inner.filter_map(|piece| term::point(&mut context.terms, &piece.end, self.range).ok()));
    }

    fn witness(&mut self, context: &mut Context, witness: &Witness) {
        self.witnesses
            .extend(witness.points.iter().filter_map(|point| term::point(&mut context.terms, point, self.range).ok()));
    }
}

pub fn subjects(
    context: &mut Context,
    statement: &Statement,
    goal: &Goal,
    proof: Option<&Proof>,
) -> Paid<Vec<Subject>> {
    let (binders, mut odes, mut unknowns) = (
        context.terms.binders().to_vec(),
        labels::odes(statement).into_iter(),
        labels::unknowns(statement).into_iter(),
    );
    let (mut subjects, mut bounded) = (Vec::new(), Vec::new());
    let terms = match goal {
        &Goal::Enclose { value, .. } => vec![value],
        Goal::Claim(Claim { ranges, constraints, inequalities, .. }) => {
            let is_plain = constraints.iter().all(|each| each.is_empty());
            if let (&[range], true, Some(name)) = (&ranges[..], is_plain, labels::first_variable(statement)) {
                let label = |each: &Inequality| each.origins.map(|origin| statement.claims().excerpt(origin));
                let labelled: Vec<_> = inequalities.iter().map(|each| (each.sides, label(each))).collect();
                let mut subject = comparison(context, name, range, &labelled)?;
                for ([lesser, greater], [of_lesser, of_greater]) in &labelled {
                    let is_plain = !of_lesser.contains(['+', '-']);
                    let of_lesser = if is_plain { of_lesser.clone() } else { format!("({of_lesser})") };
                    subject
                        .margins
                        .push((format!("{of_greater} - {of_lesser}"), context.terms.sub(*greater, *lesser)?));
                }
                match proof.map(|proof| &proof.conclusion) {
                    Some(Conclusion::Fails { witness, .. }) => subject.witness(context, witness),
                    Some(Conclusion::Holds(arguments)) => {
                        if let Some(Argument::Cover(pieces)) = arguments.first() {
                            subject.cut(context, pieces);
                        }
                    }
                    _ => {}
                }
                subjects.push(subject);
            } else if ranges.is_empty() {
                bounded.extend(inequalities.iter().filter_map(|each| over_a_range(&mut context.terms, each).ok()?));
            }
            inequalities.iter().flat_map(|each| each.sides).collect()
        }
    };
    for (index, binder) in binders.into_iter().enumerate() {
        let evidence = proof.map_or(&Constant::Unused, |proof| &proof.constants[index]);
        let value = context.terms.intern(Term::Bound(index, 0))?;
        subjects.extend(match binder {
            Binder::Over(kind, body, range) => {
                labels::form_at(statement, context.terms.origin_of(value)).and_then(|form| {
                    let mut subject = match kind {
                        BinderKind::Maximum => {
                            extremum(context, statement, form, [body, value], range, &bounded).ok()?
                        }
                        BinderKind::Integral => Subject::new(
                            form.variable,
                            range,
                            vec![(form.body, Role::Integrand, body)],
                            Interest::Nothing,
                        ),
                        _ => Subject::new(
                            form.variable,
                            range,
                            vec![(form.body, Role::Function, body)],
                            Interest::Zeros(body),
                        ),
                    };
                    if let Some(Proof { conclusion: Conclusion::Fails { witness, .. }, .. }) = proof {
                        subject.witness(context, witness);
                    }
                    Some(with_evidence(context, subject, evidence))
                })
            }
            Binder::Maximum(_) | Binder::Antiderivative(..) => None,
            Binder::Solve(system) => unknowns.next().filter(|_| system.equations.len() == 1).map(|name| {
                let (equations, ranges) = (&system.equations, &system.ranges);
                let curve = ("left side - right side".into(), Role::Function, equations[0]);
                Subject::new(name, ranges[0], vec![curve], Interest::Zeros(equations[0]))
            }),
            Binder::Ode(ode) => odes.next().and_then(|names| {
                let Constant::Ode { backward, forward } = evidence else { return None };
                solution(context, statement, (index, ode.time), names, [backward, forward], &terms).ok()
            }),
        });
    }
    Ok(subjects)
}

/// The `u` of `abs(u)`.
fn inside_abs(context: &mut Context, term: Id) -> Option<Id> {
    let Term::Binary(Binary::Max, a, b) = context.terms.term(term) else { return None };
    (context.terms.neg(a) == Ok(b)).then_some(a)
}

/// Both sides of each inequality. `abs(u) <= c` shows `u` between `-c` and `c`.
fn comparison(context: &mut Context, name: String, range: [Id; 2], sides: &[([Id; 2], [String; 2])]) -> Paid<Subject> {
    let (mut curves, mut excesses) = (Vec::<(String, Role, Id)>::new(), Vec::new());
    for &([lesser, greater], [ref of_lesser, ref of_greater]) in sides {
        let role = |term| if context.terms.is_constant(term) { Role::Bound } else { Role::Function };
        let mut new = vec![(of_lesser.clone(), role(lesser), lesser), (of_greater.clone(), role(greater), greater)];
        let mut shown = if context.terms.is_constant(lesser) { greater } else { lesser };
        if let Some(inner) = inside_abs(context, lesser).filter(|_| !context.terms.is_constant(lesser)) {
            let label = of_lesser.strip_prefix("abs(").map(|rest| rest.strip_suffix(')').unwrap_or(rest));
            let label = label.map_or_else(|| format!("±{of_lesser}"), String::from);
            let mirror = (String::new(), Role::Bound, context.terms.neg(greater)?);
            (new, shown) =
                (vec![(label, Role::Function, inner), (format!("±{of_greater}"), Role::Bound, greater), mirror], inner);
        }
        new.retain(|curve| curves.iter().all(|known| known.2 != curve.2));
        curves.extend(new);
        excesses.push([context.terms.sub(lesser, greater)?, shown]);
    }
    curves.sort_by_key(|curve| curve.1 == Role::Bound);
    Ok(Subject::new(name, range, curves, Interest::Peak("worst point", excesses)))
}

/// A `supnorm`, `maximum` or `minimum`, with the bounds that are claimed for it or else its value.
fn extremum(
    context: &mut Context,
    statement: &Statement,
    Form { kind, body: label, variable }: Form,
    [body, value]: [Id; 2],
    range: [Id; 2],
    bounded: &[([Id; 2], Inequality)],
) -> Paid<Subject> {
    let (minus_body, minus_value) = (context.terms.neg(body)?, context.terms.neg(value)?);
    let (own, side, name) = match kind {
        "minimum" => ([minus_value, minus_body], 1, "minimum"),
        "supnorm" => ([body, value], 0, "supnorm"),
        _ => ([body, value], 0, "maximum"),
    };
    let claimed = bounded.iter().find(|(over, each)| *over == range && each.sides[side] == own[side]);
    let (sides, bound) = claimed
        .map_or((own, name.into()), |(_, each)| (each.sides, statement.claims().excerpt(each.origins[1 - side])));
    let label = if kind == "supnorm" { format!("abs({label})") } else { label };
    let mut subject =
        comparison(context, variable, range, &[(sides, if side == 0 { [label, bound] } else { [bound, label] })])?;
    if let Interest::Peak(word, pairs) = &mut subject.interest {
        // The value may be unknown, and the peak does not depend on it.
        (*word, pairs[0][0]) = (if kind == "supnorm" { *word } else { name }, body);
    }
    Ok(subject)
}

fn with_evidence(context: &mut Context, mut subject: Subject, evidence: &Constant) -> Subject {
    match evidence {
        Constant::Maximum { witness, pieces } => {
            subject.cut(context, pieces);
            subject.witness(context, witness);
        }
        Constant::Integral { reversed, pieces } => {
            if *reversed {
                subject.range.reverse();
            }
            subject.pieces = Some("piece");
            subject.cut(context, pieces);
        }
        Constant::Zeros(zeros) => {
            subject.cut(context, &zeros.pieces);
            // Without its repeated factors, a polynomial changes sign at every zero.
            let simple = with_simple_zeros(context, subject.curves[0].2, &zeros.factors);
            subject.interest = simple.map_or(subject.interest, Interest::Zeros);
        }
        _ => {}
    }
    subject
}

/// The components over all the steps that were taken, and the values of them that `terms` mention.
fn solution(
    context: &mut Context,
    statement: &Statement,
    (binder, start): (usize, Id),
    (time, names): (String, Vec<String>),
    strides: [&[Stride]; 2],
    terms: &[Id],
) -> Paid<Subject> {
    let mut end = |stride: &Stride| term::dyadic(&mut context.terms, &stride.end);
    let mut times: Vec<_> = strides[0].iter().rev().map(&mut end).collect::<Paid<_>>()?;
    times.push(start);
    times.extend(strides[1].iter().map(end).collect::<Paid<Vec<_>>>()?);
    let mentioned = |id: Id| match context.terms.term(id) {
        Term::Unary(Unary::Solution(of, component), at) if of == binder && component < MAX_COMPONENTS => {
            context.terms.is_constant(at).then(|| (statement.claims().excerpt(context.terms.origin_of(id)), at, id))
        }
        _ => None,
    };
    let points = Interest::Points(Program::new(context, terms).terms().filter_map(mentioned).take(4).collect());
    let curve =
        |(component, name)| Ok((name, Role::Function, context.terms.unary(Unary::Solution(binder, component), X)?));
    let curves = names.into_iter().enumerate().take(MAX_COMPONENTS).map(curve).collect::<Paid<_>>()?;
    let range = [times[0], times[times.len() - 1]];
    times.retain(|time| !range.contains(time));
    Ok(Subject { cuts: times, pieces: Some("step"), ..Subject::new(time, range, curves, points) })
}
