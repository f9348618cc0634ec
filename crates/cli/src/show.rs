//! `numcert show`: what a certificate says and how, for a person to read.

use crate::{files::shown, report::deliver, status::Failure, status::Status};
use numcert_cert_format::evidence::{
    Argument, Cell, Chart, Conclusion, Constant, Hint, Method, Piece, Polynomial, Proof, Step, Stride, Summand,
};
use numcert_cert_format::{MAX_CERTIFICATE_BYTES, syntax::Body};
use numcert_checker::arithmetic::{Int, Rational, polynomial::Polynomial as Exact};
use numcert_checker::identity::{self, Fact};
use numcert_checker::term::{Context, Goal, Term};
use numcert_checker::{Entry, Limits, Outcome, Statement, conclude::conclude, fault::Checked, work::Meter};
use numcert_diagnostics::printable;
use std::{io::Read, path::PathBuf};

/// Past the format's own limit, so that it is the format that refuses.
const MAX_READ_BYTES: u64 = MAX_CERTIFICATE_BYTES as u64 + 1;
/// Cases that are nested more deeply are not indented further.
const MAX_INDENT: usize = 20;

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

#[derive(Default)]
struct Page(String);

impl Page {
    fn line(&mut self, depth: usize, text: impl AsRef<str>) {
        self.0.extend(["\n", &"  ".repeat(depth.min(MAX_INDENT)), text.as_ref()]);
    }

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
        if let (Ok(_), Ok(proof)) = (&checked, Proof::decode(entry.proof(), &mut Limits::default().memory)) {
            self.line(1, format!("evidence, {}:", counted(entry.proof().len(), "byte")));
            if let Err(fault) = self.proof(statement, &proof) {
                self.line(2, format!("the rest cannot be shown: {}", fault.describe(statement.claims())));
            }
        }
        checked.is_ok()
    }

    fn proof(&mut self, statement: &Statement, proof: &Proof) -> Checked<()> {
        let (claims, mut context) = (statement.claims(), Context::new(Meter::new(Limits::default(), None)));
        let goal = context.goal(claims, statement.index())?;
        for (index, constant) in proof.constants.iter().enumerate() {
            let id = context.intern(Term::Bound(index, 0));
            let source = Some(context.origin_of(id)).filter(|span| span.end > 0).map(|span| claims.excerpt(span));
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
                    Method::Limit => "the limit of each 0/0, then interval arithmetic",
                };
                self.line(2, format!("the counterexample: {method} at {} bits", witness.bits));
            }
            (Conclusion::Holds(arguments), Goal::Claim { ranges, constraints, inequalities }) => {
                if arguments.iter().any(|argument| matches!(argument, Argument::Identities { .. })) {
                    // The facts of an identity may use the values of the constants.
                    conclude(&mut context, &goal, proof)?;
                }
                for (argument, inequality) in arguments.iter().zip(inequalities) {
                    let [lesser, greater] = inequality.origins.map(|span| claims.excerpt(span));
                    let title = format!("{lesser} {} {greater}", if inequality.strict { "<" } else { "<=" });
                    match argument {
                        Argument::Values { bits } => {
                            self.line(2, format!("{title}: interval arithmetic at {bits} bits"))
                        }
                        Argument::Cover(pieces) => self.pieces(&format!("{title}: a bound on each piece"), pieces),
                        Argument::Identities { bits, bounds, steps } => {
                            let system = identity::system(&mut context, (ranges, constraints), inequality, *bits)?;
                            let system = identity::confine(&mut context, system, bounds, *bits)?;
                            let count = steps.iter().filter(|step| matches!(step, Step::Identity(_))).count();
                            let noun = if count == 1 { "identity" } else { "identities" };
                            self.line(2, format!("{title}: {count} exact polynomial {noun}"));
                            let names = Names::of(statement);
                            for (index, &id) in system.constants.iter().enumerate() {
                                let (name, source) =
                                    (names.get(ranges.len() + index), claims.excerpt(context.origin_of(id)));
                                self.line(3, format!("{name} stands for a constant from `{source}`"));
                            }
                            system.given.iter().for_each(|fact| self.line(3, format!("given {}", names.fact(fact))));
                            let mut steps = steps.iter();
                            for failure in system.failures {
                                self.line(3, format!("suppose that it fails: {}", names.fact(&failure)));
                                self.cases([&[failure], &system.given[..]].concat(), &mut steps, &names);
                            }
                        }
                    }
                }
            }
            (Conclusion::Holds(_), Goal::Enclose { .. }) => {}
        }
        Ok(())
    }

    fn constant(&mut self, source: &str, constant: &Constant) {
        match constant {
            Constant::Unused => self.line(2, format!("{source}: its value is not needed")),
            Constant::Maximum { pieces, .. } => {
                self.pieces(&format!("{source}: the value at one point, and a bound on each piece"), pieces);
            }
            Constant::Integral { pieces, .. } => self.pieces(&format!("{source}: the integral of each piece"), pieces),
            Constant::Zeros(zeros) => {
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
        let from_an_end = pieces.iter().filter(|piece| matches!(piece.chart, Chart::From { .. })).count();
        for (count, what) in [(around, "around a zero that is divided out"), (from_an_end, "measured from an end")] {
            if count > 0 {
                self.line(3, format!("{} {what}", counted(count, "piece")));
            }
        }
    }

    /// Takes one tree of cases from the steps, and numbers the facts as the checker does.
    fn cases(&mut self, mut facts: Vec<Fact>, steps: &mut std::slice::Iter<Step>, names: &Names) {
        let given = facts.len();
        let mut open = vec![(given, None)];
        while let Some((kept, added)) = open.pop() {
            facts.truncate(kept);
            if let Some(fact) = added {
                self.line(3 + kept - given, format!("case {}", names.fact(&fact)));
                facts.push(fact);
            }
            let depth = 3 + facts.len() - given;
            match steps.next() {
                Some(Step::Split(q)) => {
                    let sides = [(identity::read(q).neg(), true), (identity::read(q), false)];
                    open.extend(sides.map(|(polynomial, strict)| (facts.len(), Some(Fact { polynomial, strict }))));
                }
                Some(Step::Identity(summands)) => {
                    let degree = summands.iter().map(|summand| summand_degree(summand, &facts)).max().unwrap_or(0);
                    let size = format!("{} of degree at most {degree}", counted(summands.len(), "term"));
                    self.line(depth, format!("then this sum is positive, yet it expands to 0 ({size}):"));
                    for (index, summand) in summands.iter().enumerate() {
                        self.line(
                            depth,
                            format!("{} {}", if index == 0 { '(' } else { '+' }, names.summand(summand, &facts)),
                        );
                    }
                    self.line(depth, ")");
                }
                None => {}
            }
        }
    }
}

/// The variables of a claim.
struct Names<'a>(Vec<&'a str>);

impl<'a> Names<'a> {
    fn of(statement: &'a Statement) -> Self {
        match &statement.claims().items()[statement.index()].body {
            Body::Claim { variables, .. } => Self(variables.iter().map(|variable| variable.name.as_str()).collect()),
            _ => Self(Vec::new()),
        }
    }

    /// Those past the claim's own get names that it does not use.
    fn get(&self, index: usize) -> String {
        let Some(extra) = index.checked_sub(self.0.len()) else { return self.0[index].into() };
        let mut name = format!("c{}", extra + 1);
        while self.0.contains(&name.as_str()) {
            name.insert(0, 'c');
        }
        name
    }

    fn polynomial(&self, polynomial: &Exact) -> String {
        let mut terms: Vec<_> = polynomial.terms().iter().collect();
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.iter().map(|factor| factor.1).sum::<i64>()));
        let power = |&(variable, k): &(usize, i64)| {
            if k == 1 { self.get(variable) } else { format!("{}^{k}", self.get(variable)) }
        };
        let mut text = String::new();
        for (monomial, c) in terms {
            let (sign, size) = if c.sign().is_lt() { (" - ", -c) } else { (" + ", c.clone()) };
            text.push_str(if text.is_empty() { sign.trim_matches([' ', '+']) } else { sign });
            text.push_str(&product(&size, monomial.iter().map(power)));
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn fact(&self, fact: &Fact) -> String {
        format!("{} {} 0", self.polynomial(&fact.polynomial), if fact.strict { ">" } else { ">=" })
    }

    fn summand(&self, Summand { weight, constraints, squared }: &Summand, facts: &[Fact]) -> String {
        let [above, below] = [&weight.0, &weight.1].map(|bytes| Rational::from(Int::from_signed_bytes_le(bytes)));
        let weight = below.inverse().map_or(0.into(), |inverse| &above * &inverse);
        let squared = Some(identity::read(squared)).filter(|base| *base != Exact::constant(1));
        let used = constraints
            .chunk_by(|a, b| a == b)
            .filter_map(|same| Some((&facts.get(same[0] as usize)?.polynomial, same.len())));
        let factor =
            |(base, k)| format!("({}){}", self.polynomial(base), if k == 1 { String::new() } else { format!("^{k}") });
        product(&weight, used.chain(squared.iter().map(|base| (base, 2))).map(factor))
    }
}

fn product(number: &Rational, factors: impl Iterator<Item = String>) -> String {
    let parts: Vec<_> = Some(number.to_string()).filter(|number| number != "1").into_iter().chain(factors).collect();
    if parts.is_empty() { "1".into() } else { parts.join("*") }
}

fn summand_degree(summand: &Summand, facts: &[Fact]) -> i64 {
    let degree =
        |p: &Exact| p.terms().keys().map(|monomial| monomial.iter().map(|factor| factor.1).sum()).max().unwrap_or(0);
    let used = summand.constraints.iter().filter_map(|&index| facts.get(index as usize));
    used.map(|fact| degree(&fact.polynomial)).sum::<i64>() + 2 * degree(&identity::read(&summand.squared))
}

fn degree(polynomial: &Polynomial) -> usize {
    polynomial.coefficients.len().saturating_sub(1)
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `8`, or `8 to 20`.
fn spread(values: impl Iterator<Item = usize> + Clone) -> String {
    let (least, most) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
    if least == most { least.to_string() } else { format!("{least} to {most}") }
}
