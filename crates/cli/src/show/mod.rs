//! `numcert show`: what a certificate says and how, for a person to read.

mod boxes;
mod floats;
mod page;
mod squares;

use crate::{files::shown, report::deliver, status::Failure, status::Status};
use numcert_cert_format::MAX_CERTIFICATE_BYTES;
use numcert_cert_format::evidence::{
    Argument, Cell, Chart, ClosedForm, Conclusion, Constant, Hint, Identity, Method, Partition, Piece, Point,
    Polynomial, Proof, Rewrite, Step, Stride,
};
use numcert_checker::unstable::replay;
use numcert_checker::{Entry, Family, Limits, Outcome, Statement};
use numcert_diagnostics::printable;
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::Meter;
use numcert_kernel::term::{self, Context, Goal, Term, ZeroTest};
use numcert_oracle::Planner;
use numcert_oracle::{Options, budget, by_inequality};
use numcert_rules::exact::Forms;
use numcert_rules::identities;
use page::{Page, counted, spread};
use std::{io::Read, path::PathBuf};

/// Past the format's own limit, so that it is the format that refuses.
const MAX_READ_BYTES: u64 = MAX_CERTIFICATE_BYTES as u64 + 1;

#[derive(clap::Args)]
pub struct Show {
    #[arg(value_name = "FILE.cert")]
    certificate: PathBuf,
    /// Show only the items with these names
    #[arg(value_name = "NAME")]
    names: Vec<String>,
}

pub fn show(Show { certificate: path, names }: &Show) -> Result<Status, Failure> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(MAX_READ_BYTES).read_to_end(&mut bytes));
    read.map_err(|error| Failure(format!("cannot read {}: {error}", shown(path))))?;
    let entries = match Entry::all_in(&bytes) {
        Ok(entries) => entries,
        Err(rejection) => return deliver(&format!("rejected {}: {rejection}", shown(path))).map(|()| Status::Refuted),
    };
    if let Some(name) = names.iter().find(|name| entries.iter().all(|entry| entry.statement().name() != *name)) {
        return Err(Failure(format!("{} has no item named `{}`", shown(path), printable(name))));
    }
    deliver(&format!("{}: {}, {}", shown(path), counted(entries.len(), "item"), counted(bytes.len(), "byte")))?;
    let mut status = Status::Proved;
    for entry in
        entries.iter().filter(|entry| names.is_empty() || names.iter().any(|name| name == entry.statement().name()))
    {
        let mut page = Page::default();
        if !page.item(entry) {
            status = Status::Refuted;
        }
        deliver(&page.0)?;
    }
    Ok(status)
}

impl Page {
    /// Returns whether the checker accepts the item. Evidence that it rejects is not explained.
    fn item(&mut self, entry: &Entry) -> bool {
        let (statement, checked) = (entry.statement(), entry.check(Limits::default()));
        self.line(0, format!("{} {}", checked.as_ref().map_or("rejected", Outcome::verdict), statement.name()));
        statement.definitions().into_iter().chain([statement.text()]).for_each(|text| self.line(1, text));
        let findings = match &checked {
            Ok(Outcome::Proved(theorem)) => {
                theorem.decimal_bounds().map(|(lower, upper)| format!("in [{lower}, {upper}]"))
            }
            Ok(Outcome::Refuted(refutation)) => Some(refutation.to_string()),
            Ok(_) => Some("no evidence".into()),
            Err(rejection) => Some(rejection.to_string()),
        };
        findings.unwrap_or_default().lines().for_each(|text| self.line(1, text));
        if let Ok(Some(rules)) = checked.as_ref().map(Outcome::rules) {
            let parts: Vec<_> = ["the core"].into_iter().chain(rules.iter().map(Family::name)).collect();
            self.line(1, format!("rests on: {}", parts.join(", ")));
        }
        if let (Ok(_), Ok(proof)) = (&checked, Proof::decode(entry.proof(), &mut Limits::default().memory)) {
            self.line(1, format!("evidence, {}:", counted(entry.proof().len(), "byte")));
            if let Err(fault) = self.proof(statement, &proof) {
                self.line(2, format!("the rest cannot be shown: {}", fault.describe(statement.claims())));
            }
        }
        checked.is_ok()
    }

    fn proof(&mut self, statement: &Statement, proof: &Proof) -> Checked<()> {
        let (claims, limits) = (statement.claims(), Limits::default());
        let meter = &Meter::new(limits.work, limits.memory, None);
        let mut context = Context::new(meter, Forms::new(meter).boxed(), Planner::default())?;
        let goal = term::goal(&mut context.terms, claims, statement.index())?;
        for (index, constant) in proof.constants.iter().enumerate() {
            let id = context.terms.intern(Term::Bound(index, 0))?;
            let source = Some(context.terms.origin_of(id)).filter(|span| span.end > 0).map(|span| claims.excerpt(span));
            self.constant(&source.unwrap_or("a constant".into()), constant);
        }
        match (&proof.conclusion, &goal) {
            (Conclusion::Enclosed { bits, .. }, _) => {
                self.line(2, format!("the bounds: interval arithmetic at {bits} bits"))
            }
            (Conclusion::Fails { witness, .. }, _) => {
                let method = match witness.method {
                    Method::Intervals => "interval arithmetic",
                    Method::Exact => "exact substitution, then interval arithmetic",
                    Method::Limit | Method::OneSided => "the limit of each 0/0, then interval arithmetic",
                };
                self.line(2, format!("the counterexample: {method} at {} bits", witness.bits));
            }
            (Conclusion::Holds(arguments), Goal::Claim(claim)) => {
                if arguments.iter().any(|argument| matches!(argument, Argument::Identities { .. })) {
                    // The facts of an identity may use the values of the constants.
                    replay(&mut context, &goal, proof)?;
                }
                for (number, (arguments, inequality)) in
                    by_inequality(arguments).zip(claim.inequalities.iter()).enumerate()
                {
                    let [lesser, greater] = inequality.origins.map(|span| claims.excerpt(span));
                    self.argument(
                        &format!("{lesser} {} {greater}", if inequality.strict { "<" } else { "<=" }),
                        &arguments[0],
                    );
                    match &arguments[0] {
                        Argument::Floats(_) => {
                            budget(statement, proof, number, &Options::default()).inspect(|budget| self.budget(budget));
                        }
                        Argument::Identities { bits, bounds, steps } => {
                            let system = identities::system(&mut context, claim.domain(number), inequality, *bits)?;
                            let system = identities::confine(&mut context, system, bounds, *bits)?;
                            self.identities(&context, (statement, claim.ranges.len()), system, steps)?;
                        }
                        _ => {}
                    }
                    arguments[1..].iter().for_each(|argument| self.argument("a claim that this leaves", argument));
                }
            }
            (Conclusion::Holds(_), Goal::Enclose { .. }) => {}
        }
        Ok(())
    }

    fn argument(&mut self, title: &str, argument: &Argument) {
        match argument {
            Argument::Values { bits } => self.line(2, format!("{title}: interval arithmetic at {bits} bits")),
            Argument::Cover(pieces) => self.pieces(&format!("{title}: a bound on each piece"), pieces),
            Argument::Floats(cover) => self.floats(title, cover),
            Argument::FloatBoxes(tree) => self.float_boxes(title, tree),
            Argument::Boxes(tree) => self.boxes(&format!("{title}: a bound on each box"), tree),
            Argument::Reduce(reduction) => self.reduction(title, reduction),
            Argument::Cases { partition, .. } => {
                self.partition(&format!("{title}, or what lets it off: a bound on each piece"), partition);
            }
            Argument::Laws { closed_forms, identity, cover } => {
                self.line(2, format!("{title}: by laws and ring arithmetic"));
                closed_forms.iter().for_each(|closed_form| self.closed_form(closed_form));
                self.identity(identity);
                if let Some(cover) = cover {
                    self.pieces("and then a bound on each piece", &cover.pieces);
                }
            }
            Argument::Identities { steps, .. } => {
                let count = steps.iter().filter(|step| matches!(step, Step::Identity(_))).count();
                let noun = if count == 1 { "identity" } else { "identities" };
                self.line(2, format!("{title}: {count} exact polynomial {noun}"));
            }
        }
    }

    fn constant(&mut self, source: &str, constant: &Constant) {
        match constant {
            Constant::Unused => self.line(2, format!("{source}: its value is not needed")),
            Constant::Plan(plan) => {
                let (terms, cuts) = (plan.fewest_terms.max(plan.slow_terms), plan.cuts.len());
                self.line(
                    2,
                    format!("the plan: {terms} terms or more for a slow sum, and {cuts} cuts for inverse functions"),
                )
            }
            Constant::Quadrature(quadrature) => {
                self.pieces("an integral with a variable end: its integrand", &quadrature.pieces)
            }
            Constant::Maximum { pieces, .. } => {
                self.pieces(&format!("{source}: the value at one point, and a bound on each piece"), pieces);
            }
            Constant::BoxMaximum { tree, .. } => {
                self.boxes(&format!("{source}: the value at one point, and a bound on each box"), tree)
            }
            Constant::Integral { pieces, .. } => self.pieces(&format!("{source}: the integral of each piece"), pieces),
            Constant::Supremum { partition, .. } | Constant::Capped { partition, .. } => {
                self.partition(&format!("{source}: the value at one point, and a bound on each piece"), partition);
            }
            Constant::Piecewise { partition, .. } => {
                self.partition(&format!("{source}: the integral of each piece"), partition);
            }
            Constant::ByParts { parts, .. } => {
                for part in parts {
                    let what = if part.antiderivative.is_some() { "an antiderivative, and for the rest " } else { "" };
                    self.pieces(&format!("{source}, one part: {what}the integral of each piece"), &part.pieces);
                }
            }
            Constant::Zeros(zeros) | Constant::Factored(zeros) => {
                self.pieces(
                    &format!("{source}: on each piece the function or its derivative keeps its sign"),
                    &zeros.pieces,
                );
                self.line(3, format!("monotonic on {} of them", zeros.monotonic.iter().filter(|&&is| is).count()));
                for (factor, power) in &zeros.factors {
                    self.line(3, format!("a factor: ({})^{power}", printable(factor)));
                }
                if let Some(ball) = &zeros.ball {
                    self.line(
                        3,
                        format!("Newton's map contracts a ball around the root, at {} bits", ball.centre.bits),
                    );
                }
            }
            Constant::Solve { ball, cells } => {
                let (unknowns, bits) = (counted(ball.radii.len(), "unknown"), ball.centre.bits);
                self.line(2, format!("{source}: Newton's map contracts a ball, in {unknowns} at {bits} bits"));
                let empty = cells.iter().filter(|cell| matches!(cell, Cell::Empty | Cell::Combination(_))).count();
                self.line(3, format!("the rest of the box has no solution: {}", counted(empty, "cell")));
            }
            Constant::Ode { backward, forward } => {
                self.line(2, format!("{source}: a differential equation, with a tube around a guess for each step"));
                for (way, strides) in
                    [("backward", backward), ("forward", forward)].into_iter().filter(|way| !way.1.is_empty())
                {
                    let degrees = spread(strides.iter().flat_map(|stride| &stride.solution).map(degree));
                    let bits = spread(strides.iter().map(|stride: &Stride| stride.bits[0] as usize));
                    self.line(3, format!("{} {way}, degree {degrees}, at {bits} bits", counted(strides.len(), "step")));
                }
            }
        }
    }

    fn closed_form(&mut self, closed_form: &ClosedForm) {
        match closed_form {
            ClosedForm::Root { value, .. } => self.line(3, format!("a root is {}", printable(value))),
            ClosedForm::Integral { antiderivative, .. } => {
                self.line(3, format!("an antiderivative is {}", printable(&antiderivative.function)));
            }
        }
    }

    fn identity(&mut self, identity: &Identity) {
        for Rewrite { law, arguments: [a, b], .. } in &identity.rewrites {
            self.line(3, format!("{}, with a = {} and b = {}", printable(law), printable(a), printable(b)));
        }
    }

    fn partition(&mut self, title: &str, partition: &Partition) {
        let pieces: Vec<_> = partition.stretches.iter().flat_map(|stretch| stretch.pieces.iter().cloned()).collect();
        self.pieces(title, &pieces);
        let (count, points) = (partition.stretches.len(), counted(partition.points.len(), "point"));
        let noun = if count == 1 { "stretch" } else { "stretches" };
        self.line(3, format!("the range is taken as {count} open {noun} and {points}"));
        if let Some(Point::Formula(period)) = &partition.period {
            self.line(3, format!("one period of {} stands for all of it", printable(period)));
        }
    }

    fn pieces(&mut self, title: &str, pieces: &[Piece]) {
        self.line(2, title);
        let bits = spread(pieces.iter().map(|piece| piece.bits as usize));
        self.line(3, format!("{} at {bits} bits", counted(pieces.len(), "piece")));
        let (mut guesses, mut squares) = (Vec::new(), Vec::new());
        for hint in pieces.iter().flat_map(|piece| &piece.hints) {
            match hint {
                Hint::None => {}
                Hint::Guess(guess) => guesses.push(guess),
                Hint::Pair(cosine, sine) => guesses.extend([cosine, sine]),
                Hint::Floor(floor) | Hint::Greater(_, floor) => squares.push(&floor.squares),
            }
        }
        squares.retain(|squares| !squares.coefficients.is_empty());
        for (what, polynomials) in
            [("Chebyshev guesses, checked by their residuals", guesses), ("sums of squares", squares)]
        {
            if !polynomials.is_empty() {
                self.line(
                    3,
                    format!("{what}: {}, degree {}", polynomials.len(), spread(polynomials.into_iter().map(degree))),
                );
            }
        }
        let around = pieces.iter().filter(|piece| matches!(piece.chart, Chart::Around(_))).count();
        let from_an_end =
            pieces.iter().filter(|piece| matches!(piece.chart, Chart::From { .. } | Chart::Fine { .. })).count();
        for (count, what) in [(around, "around a zero that is divided out"), (from_an_end, "measured from an end")] {
            if count > 0 {
                self.line(3, format!("{} {what}", counted(count, "piece")));
            }
        }
    }
}

fn degree(polynomial: &Polynomial) -> usize {
    polynomial.coefficients.len().saturating_sub(1)
}
