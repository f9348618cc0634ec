//! Polynomial identities, written out.

use super::page::{Page, counted};
use numcert_cert_format::evidence::{Step, Summand};
use numcert_cert_format::syntax::Body;
use numcert_checker::Statement;
use numcert_kernel::arithmetic::{Polynomial as Exact, Rational};
use numcert_kernel::meter::{Meter, Paid};
use numcert_kernel::term::Context;
use numcert_rules::identities::{self, Fact, System};

impl Page {
    /// For a claim with this many variables.
    pub(super) fn identities(
        &mut self,
        context: &Context,
        (statement, variables): (&Statement, usize),
        system: System,
        steps: &[Step],
    ) -> Paid<()> {
        let names = Names::of(statement, context.meter());
        for (index, &id) in system.constants.iter().enumerate() {
            let source = statement.claims().excerpt(context.terms.origin_of(id));
            self.line(3, format!("{} stands for a constant from `{source}`", names.get(variables + index)));
        }
        system.given.iter().for_each(|fact| self.line(3, format!("given {}", names.fact(fact))));
        let mut steps = steps.iter();
        for failure in system.failures {
            self.line(3, format!("suppose that it fails: {}", names.fact(&failure)));
            self.cases([&[failure], &system.given[..]].concat(), &mut steps, &names)?;
        }
        Ok(())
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
