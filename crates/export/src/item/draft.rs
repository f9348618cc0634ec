//! The parts that a theorem by models is made of: facts about constants, about a range, and about some point of it.

use crate::hints::{Hints, integer};
use crate::obstacle::Obstacle;
use crate::proof::{Precisions, Proposition, approximate, holes_among, prove_constants, prove_cover};
use crate::statement::{Clause, Lowering, Value, fraction};
use crate::term::Id;
use crate::write::{Module, Part};
use numcert_cert_format::evidence::Point;
use numcert_cert_format::syntax::Relation;
use rug::Rational;

const AND: &str = " /\\\n    ";

pub struct Range {
    pub variable: Value,
    pub ends: [Value; 2],
    pub open: [bool; 2],
}

impl Range {
    pub fn text(&self) -> String {
        let [before, after] = self.open.map(|is_open| if is_open { "<" } else { "<=" });
        format!("{} {before} {} {after} {}", self.ends[0].text, self.variable.text, self.ends[1].text)
    }

    fn apart_from(&self, hole: &Value) -> String {
        format!("{} <> {}", self.variable.text, hole.text)
    }
}

pub fn comparison(a: &Value, relation: Relation, b: &Value) -> Clause {
    let (symbol, proposition) = match relation {
        Relation::Less => ("<", Proposition::Below(a.term, b.term)),
        Relation::AtMost => ("<=", Proposition::AtMost(a.term, b.term)),
        Relation::Equal => ("=", Proposition::Equal(a.term, b.term)),
    };
    Clause { proposition, text: format!("{} {symbol} {}", a.text, b.text) }
}

fn propositions(clauses: &[Clause]) -> Vec<Proposition> {
    clauses.iter().map(|clause| clause.proposition.clone()).collect()
}

/// A clause has no text if the one before it speaks for both.
fn conjunction(clauses: &[Clause]) -> String {
    clauses.iter().map(|clause| clause.text.as_str()).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(AND)
}

/// Leaves out each condition that only says that the variable is not at a hole.
fn without_repeats(clauses: &[Clause], range: &Range, holes: &[Value]) -> Vec<Clause> {
    let is_said = |clause: &Clause| holes.iter().any(|hole| clause.text == range.apart_from(hole));
    clauses.iter().filter(|clause| !is_said(clause)).cloned().collect()
}

pub struct Draft<'a> {
    pub lowering: Lowering<'a>,
    pub module: Module,
    pub hints: Hints<'a>,
    pub precisions: Precisions,
}

impl Draft<'_> {
    pub fn about_constants(&mut self, clauses: &[Clause]) -> Result<Part, Obstacle> {
        let (terms, propositions) = (&mut self.lowering.builder.terms, propositions(clauses));
        let evidence = prove_constants(terms, &propositions, self.precisions)?;
        let proof = self.module.constants(terms, &propositions, &evidence);
        Ok(Part { statement: conjunction(clauses), tactic: format!("exact_no_check {proof}") })
    }

    pub fn everywhere(&mut self, range: &Range, clauses: &[Clause]) -> Result<Part, Obstacle> {
        let holes = self.holes(range, clauses)?;
        let clauses = &without_repeats(clauses, range, &holes);
        let propositions = propositions(clauses);
        let points: Vec<_> = holes.iter().map(|hole| hole.term).collect();
        let (terms, ends) = (&mut self.lowering.builder.terms, range.ends.each_ref().map(|end| end.term));
        let evidence = prove_cover(terms, ends, &points, &propositions, self.precisions)?;
        let proof = self.module.cover(terms, (ends, range.open), &points, &propositions, &evidence);
        let x = &range.variable.text;
        let away: String = holes.iter().map(|hole| format!(" {} ->", range.apart_from(hole))).collect();
        let statement = format!("forall {x} : R, {} ->{away}\n    {}", range.text(), conjunction(clauses));
        Ok(Part { statement, tactic: format!("exact_no_check {proof}") })
    }

    /// The clauses hold at a witness of the certificate, or just beside one that is a hole.
    pub fn somewhere(&mut self, range: &Range, clauses: &[Clause]) -> Result<Part, Obstacle> {
        let (holes, x) = (self.holes(range, clauses)?, &range.variable);
        let clauses = &without_repeats(clauses, range, &holes);
        let mut all =
            vec![comparison(&range.ends[0], Relation::AtMost, x), comparison(x, Relation::AtMost, &range.ends[1])];
        for hole in &holes {
            all.push(Clause { proposition: Proposition::Apart(x.term, hole.term), text: range.apart_from(hole) });
        }
        let statement =
            format!("exists {} : R, {}{AND}{}", x.text, conjunction(&all).replace(AND, " /\\ "), conjunction(clauses));
        all.extend_from_slice(clauses);

        let mut obstacle = Obstacle("has no witness in its evidence".into());
        for witness in self.witnesses(range, &holes) {
            let terms = &mut self.lowering.builder.terms;
            let there: Vec<_> =
                all.iter().map(|clause| clause.proposition.map(|id| terms.substitute(id, witness))).collect();
            match prove_constants(terms, &there, self.precisions) {
                Ok(evidence) => {
                    let (point, proof) =
                        (self.module.real(terms, witness), self.module.constants(terms, &there, &evidence));
                    return Ok(Part { statement, tactic: format!("exists {point}. exact_no_check {proof}") });
                }
                Err(latest) => obstacle = latest,
            }
        }
        Err(obstacle)
    }

    fn witnesses(&mut self, range: &Range, holes: &[Value]) -> Vec<Id> {
        let mut witnesses = Vec::new();
        for peak in self.hints.peaks.clone() {
            let Some(point) = self.point(range, peak) else { continue };
            let terms = &mut self.lowering.builder.terms;
            match terms
                .rational(point)
                .filter(|&z| holes.iter().any(|hole| terms.rational(hole.term) == Some(z)))
                .cloned()
            {
                None => witnesses.push(point),
                Some(hole) => {
                    for places in
                        (3..).map(|doublings| 1_u32 << doublings).take_while(|&places| places < self.precisions.most)
                    {
                        witnesses
                            .extend([1, -1].map(|side| terms.fraction(&((Rational::from(side) >> places) + &hole))));
                    }
                }
            }
        }
        witnesses
    }

    fn point(&mut self, range: &Range, point: &Point) -> Option<Id> {
        match point {
            Point::Start => Some(range.ends[0].term),
            Point::End => Some(range.ends[1].term),
            Point::Binary(number) => {
                let value =
                    Rational::from(integer(&number.mantissa)) << i32::from(i16::try_from(number.exponent).ok()?);
                Some(self.lowering.builder.terms.fraction(&value))
            }
            Point::Formula(source) => {
                let value = self.lowering.formula(source, &[], &[]);
                self.lowering.take_conditions();
                Some(value.ok()?.term)
            }
        }
    }

    /// The fractions in the range at which a denominator is 0, in rising order.
    fn holes(&mut self, range: &Range, clauses: &[Clause]) -> Result<Vec<Value>, Obstacle> {
        let anchors = [&self.hints.anchors[..], &[&Point::Start, &Point::End]].concat();
        let anchors: Vec<_> = anchors.into_iter().filter_map(|anchor| self.point(range, anchor)).collect();
        let builder = &mut self.lowering.builder;
        let start = approximate(&mut builder.terms, range.ends[0].term, 256)?.lower();
        let end = -approximate(&mut builder.terms, range.ends[1].term, 256)?.neg().lower();
        let candidates = anchors.iter().filter_map(|&id| builder.terms.rational(id).cloned()).chain([Rational::new()]);
        let candidates = candidates.filter(|z| start <= *z && *z <= end).collect();
        let roots: Vec<_> = clauses.iter().flat_map(|clause| clause.proposition.terms()).collect();
        let mut holes = Vec::new();
        for z in holes_among(&builder.terms, &roots, candidates) {
            let end = range.ends.iter().find(|end| builder.terms.rational(end.term) == Some(&z));
            holes.push(end.cloned().unwrap_or_else(|| fraction(builder, &z)));
        }
        Ok(holes)
    }
}
