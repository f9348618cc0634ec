//! `numcert show`: what a certificate says and how, for a person to read.

use crate::{files::shown, report::deliver, status::Failure, status::Status};
use numcert_cert_format::evidence::{
    Argument, Cell, Chart, ClosedForm, Conclusion, Constant, FloatCover, Hint, Identity, Method, Partition, Piece,
    Point, Polynomial, Proof, Repeat, Rewrite, Step, Stride, Summand,
};
use numcert_cert_format::{MAX_CERTIFICATE_BYTES, syntax::Body};
use numcert_checker::unstable::replay;
use numcert_checker::{Entry, Family, Limits, Outcome, Statement};
use numcert_diagnostics::printable;
use numcert_kernel::arithmetic::{Polynomial as Exact, Rational};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{Meter, Paid};
use numcert_kernel::term::{self, Context, Goal, Term, ZeroTest};
use numcert_oracle::{Budget, Options, budget};
use numcert_rules::exact::Forms;
use numcert_rules::identities;
use numcert_rules::identities::Fact;
use std::{io::Read, path::PathBuf};

/// Past the format's own limit, so that it is the format that refuses.
const MAX_READ_BYTES: u64 = MAX_CERTIFICATE_BYTES as u64 + 1;
/// Cases that are nested more deeply are not indented further.
const MAX_INDENT: usize = 20;
const MAX_ROUNDINGS: usize = 8;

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
        let mut context = Context::new(meter, Forms::new(meter).boxed())?;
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
                for (number, (argument, inequality)) in arguments.iter().zip(claim.inequalities.iter()).enumerate() {
                    let [lesser, greater] = inequality.origins.map(|span| claims.excerpt(span));
                    let title = format!("{lesser} {} {greater}", if inequality.strict { "<" } else { "<=" });
                    match argument {
                        Argument::Values { bits } => {
                            self.line(2, format!("{title}: interval arithmetic at {bits} bits"))
                        }
                        Argument::Cover(pieces) => self.pieces(&format!("{title}: a bound on each piece"), pieces),
                        Argument::Floats(cover) => {
                            self.floats(&title, cover);
                            budget(statement, proof, number, &Options::default()).inspect(|budget| self.budget(budget));
                        }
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
                        Argument::Identities { bits, bounds, steps } => {
                            let system = identities::system(&mut context, claim.domain(number), inequality, *bits)?;
                            let system = identities::confine(&mut context, system, bounds, *bits)?;
                            let count = steps.iter().filter(|step| matches!(step, Step::Identity(_))).count();
                            let noun = if count == 1 { "identity" } else { "identities" };
                            self.line(2, format!("{title}: {count} exact polynomial {noun}"));
                            let names = Names::of(statement, meter);
                            for (index, &id) in system.constants.iter().enumerate() {
                                let (name, source) = (
                                    names.get(claim.ranges.len() + index),
                                    claims.excerpt(context.terms.origin_of(id)),
                                );
                                self.line(3, format!("{name} stands for a constant from `{source}`"));
                            }
                            system.given.iter().for_each(|fact| self.line(3, format!("given {}", names.fact(fact))));
                            let mut steps = steps.iter();
                            for failure in system.failures {
                                self.line(3, format!("suppose that it fails: {}", names.fact(&failure)));
                                self.cases([&[failure], &system.given[..]].concat(), &mut steps, &names)?;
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

    fn floats(&mut self, title: &str, cover: &FloatCover) {
        self.line(2, format!("{title}: a bound on each piece, with every rounding"));
        let pieces = cover.blocks.iter().flat_map(|block| &block.pieces);
        let bits = spread(pieces.clone().map(|piece| piece.bits as usize));
        self.line(3, format!("{} at {bits} bits", counted(pieces.count(), "piece")));
        let repeated = cover.blocks.iter().filter(|block| block.repeat != Repeat::Never);
        let shared: usize = repeated.clone().map(|block| block.pieces.len()).sum();
        if shared > 0 {
            let blocks = counted(repeated.count(), "block");
            self.line(3, format!("{shared} of them, in {blocks}, each serve many binades or periods"));
        }
    }

    fn budget(&mut self, Budget { input, total, roundings, approximation, .. }: &Budget) {
        self.line(3, format!("the bound is largest near {input}, where it is {total}:"));
        let shares = roundings.iter().take(MAX_ROUNDINGS).map(|(text, share)| (share, format!("rounding `{text}`")));
        for (share, source) in shares.chain([(approximation, "the error apart from roundings".into())]) {
            self.line(4, format!("{:<14} {source}", share.to_string()));
        }
        if roundings.len() > MAX_ROUNDINGS {
            self.line(4, format!("and {}", counted(roundings.len() - MAX_ROUNDINGS, "smaller rounding")));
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

    /// Takes one tree of cases from the steps, and numbers the facts as the checker does.
    fn cases(&mut self, mut facts: Vec<Fact>, steps: &mut std::slice::Iter<Step>, names: &Names) -> Paid<()> {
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
                    let cases = identities::cases_of(q, names.meter)?;
                    open.extend(cases.into_iter().rev().map(|fact| (facts.len(), Some(fact))));
                }
                Some(Step::Identity(summands)) => {
                    let degree = summands.iter().try_fold(0, |most, summand| {
                        Paid::Ok(most.max(summand_degree(summand, &facts, names.meter)?))
                    })?;
                    let size = format!("{} of degree at most {degree}", counted(summands.len(), "term"));
                    self.line(depth, format!("then this sum is positive, yet it expands to 0 ({size}):"));
                    for (index, summand) in summands.iter().enumerate() {
                        self.line(
                            depth,
                            format!("{} {}", if index == 0 { '(' } else { '+' }, names.summand(summand, &facts)?),
                        );
                    }
                    self.line(depth, ")");
                }
                None => {}
            }
        }
        Ok(())
    }
}

/// The variables of a claim.
struct Names<'a> {
    variables: Vec<&'a str>,
    meter: &'a Meter,
}

impl<'a> Names<'a> {
    fn of(statement: &'a Statement, meter: &'a Meter) -> Self {
        let variables = match &statement.claims().items()[statement.index()].body {
            Body::Claim { variables, .. } => variables.iter().map(|variable| variable.name.as_str()).collect(),
            _ => Vec::new(),
        };
        Self { variables, meter }
    }

    /// Those past the claim's own get names that it does not use.
    fn get(&self, index: usize) -> String {
        let Some(extra) = index.checked_sub(self.variables.len()) else { return self.variables[index].into() };
        let mut name = format!("c{}", extra + 1);
        while self.variables.contains(&name.as_str()) {
            name.insert(0, 'c');
        }
        name
    }

    fn polynomial(&self, polynomial: &Exact) -> String {
        let mut terms: Vec<_> = polynomial.terms().collect();
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.iter().map(|factor| factor.1).sum::<i64>()));
        let power = |&(variable, k): &(usize, i64)| {
            if k == 1 { self.get(variable) } else { format!("{}^{k}", self.get(variable)) }
        };
        let mut text = String::new();
        for (monomial, c) in terms {
            let sign = if c.sign().is_lt() { " - " } else { " + " };
            text.push_str(if text.is_empty() { sign.trim_matches([' ', '+']) } else { sign });
            text.push_str(&product(c.to_string().trim_start_matches('-'), monomial.iter().map(power)));
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn fact(&self, fact: &Fact) -> String {
        format!("{} {} 0", self.polynomial(&fact.polynomial), if fact.strict { ">" } else { ">=" })
    }

    fn summand(&self, Summand { weight, constraints, squared }: &Summand, facts: &[Fact]) -> Paid<String> {
        let [above, below] = [&weight.0, &weight.1].map(|bytes| Rational::from_bytes(bytes, self.meter));
        let weight = above?.div(&below?, self.meter)?;
        let one = Exact::constant(1, self.meter)?;
        let squared = Some(identities::read(squared, self.meter)?).filter(|base| *base != one);
        let used = constraints
            .chunk_by(|a, b| a == b)
            .filter_map(|same| Some((&facts.get(same[0] as usize)?.polynomial, same.len())));
        let factor =
            |(base, k)| format!("({}){}", self.polynomial(base), if k == 1 { String::new() } else { format!("^{k}") });
        Ok(product(&weight.to_string(), used.chain(squared.iter().map(|base| (base, 2))).map(factor)))
    }
}

fn product(number: &str, factors: impl Iterator<Item = String>) -> String {
    let parts: Vec<_> = Some(number.to_string()).filter(|number| number != "1").into_iter().chain(factors).collect();
    if parts.is_empty() { "1".into() } else { parts.join("*") }
}

fn summand_degree(summand: &Summand, facts: &[Fact], meter: &Meter) -> Paid<i64> {
    let degree =
        |p: &Exact| p.terms().map(|(monomial, _)| monomial.iter().map(|factor| factor.1).sum()).max().unwrap_or(0);
    let used = summand.constraints.iter().filter_map(|&index| facts.get(index as usize));
    Ok(used.map(|fact| degree(&fact.polynomial)).sum::<i64>() + 2 * degree(&identities::read(&summand.squared, meter)?))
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
