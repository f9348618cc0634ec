//! Functions of several terms that a family evaluates: sums, products, inverse functions and special functions.

use super::graph::Terms;
use super::primitive::{Binary, Function, Id, Operator, Over, Term, Unary};
use crate::meter::{List, Paid, Table};
use numcert_diagnostics::Reason;

impl Terms {
    /// It has at least one argument.
    pub fn call(&mut self, operator: Operator, arguments: &[Id]) -> Paid<Id> {
        let (&last, others) = arguments.split_last().ok_or(Reason::Malformed)?;
        let list = others.iter().rev().try_fold(last, |rest, &first| self.binary(Binary::Pair, first, rest))?;
        let function = self.number_of(Function { operator, arity: arguments.len() })?;
        self.unary(Unary::Call(function), list)
    }

    /// The operator and the arguments of a call.
    pub fn as_call(&self, id: Id) -> Paid<(Operator, List<Id>)> {
        let Term::Unary(Unary::Call(function), list) = self.term(id) else { return Err(Reason::Malformed) };
        let Function { operator, arity } = self.function(function);
        Ok((operator, self.entries_of(list, arity)?))
    }

    pub fn is_call(&self, id: Id) -> bool {
        matches!(self.term(id), Term::Unary(Unary::Call(_), _))
    }

    /// A list that is just 0 stands for that many zeros, as the derivative of a list of constants does.
    pub(super) fn entries_of(&self, mut list: Id, count: usize) -> Paid<List<Id>> {
        let mut entries = List::new(self.meter());
        while entries.len() < count {
            match self.term(list) {
                Term::Binary(Binary::Pair, first, rest) => {
                    entries.push(first)?;
                    list = rest;
                }
                _ => entries.push(list)?,
            }
        }
        Ok(entries)
    }

    /// The call in which `variable` runs between the `ends` of `body`.
    ///
    /// Its template is `body`, with variable 0 for `variable` and variable `i + 1` for argument `i`. The arguments are
    /// the ends, and then the largest parts of `body` that lack `variable` and are not numbers.
    pub fn bind(&mut self, over: Over, body: Id, variable: Id, ends: [Id; 2]) -> Paid<Id> {
        let (varying, origin) = (self.depending_on(body, variable)?, self.origin);
        let is_list = |id| matches!(self.term(id), Term::Binary(Binary::Pair | Binary::Branches, ..));
        let kept = self.postorder(body, |id| !varying.contains(&id) && !is_list(id))?;
        let parts = kept.iter().flat_map(|&id| self.term(id).operands()).chain([body]);
        let is_lifted = |&id: &Id| !varying.contains(&id) && !is_list(id) && self.as_number(id).is_none();
        let lifted = List::of(self.meter(), parts.filter(is_lifted))?;
        let (mut arguments, mut places) = (List::of(self.meter(), ends)?, Table::new(self.meter()));
        places.insert(variable, self.variable(0)?)?;
        for part in lifted {
            if !places.contains(&part) {
                arguments.push(part)?;
                places.insert(part, self.variable(arguments.len())?)?;
            }
        }
        let template = self.replace(body, places)?;
        self.origin = origin;
        self.call(Operator::Over(over, template), &arguments)
    }

    /// A template with `values` for its variables, from variable 0 on.
    pub fn instantiate(&mut self, template: Id, values: impl IntoIterator<Item = Id>) -> Paid<Id> {
        let mut replacements = Table::new(self.meter());
        for (index, value) in values.into_iter().enumerate() {
            replacements.insert(self.variable(index)?, value)?;
        }
        self.replace(template, replacements)
    }

    /// The terms under `root` that have `variable` in them.
    pub fn depending_on(&self, root: Id, variable: Id) -> Paid<Table<Id, ()>> {
        let mut found = Table::new(self.meter());
        for id in self.postorder(root, |id| self.is_constant(id))? {
            if id == variable || self.term(id).operands().any(|operand| found.contains(&operand)) {
                found.insert(id, ())?;
            }
        }
        Ok(found)
    }

    pub fn depends_on(&self, root: Id, variable: Id) -> Paid<bool> {
        Ok(self.depending_on(root, variable)?.contains(&root))
    }

    /// Substitutes for several terms at once.
    fn replace(&mut self, root: Id, mut replacements: Table<Id, Id>) -> Paid<Id> {
        for id in self.postorder(root, |id| replacements.contains(&id))? {
            let replaced =
                self.rebuilt(id, |_, operand| replacements.get(&operand).copied().ok_or(Reason::Malformed))?;
            replacements.insert(id, replaced)?;
        }
        replacements.get(&root).copied().ok_or(Reason::Malformed)
    }

    /// Whether it is an integer by its form: made of integers, floors and the indices of sums.
    pub fn is_whole(&self, root: Id) -> Paid<bool> {
        let parts = self.postorder(root, |id| matches!(self.term(id), Term::Unary(Unary::Floor, _)))?;
        Ok(parts.iter().all(|&id| match self.term(id) {
            Term::Unary(Unary::Neg | Unary::Pow(_), _) | Term::Binary(Binary::Add | Binary::Mul, ..) => true,
            Term::Index(_, is_whole) => is_whole,
            _ => self.as_number(id).is_some_and(|value| value.is_integer()),
        }))
    }
}
