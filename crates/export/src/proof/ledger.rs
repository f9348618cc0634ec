//! The models of one piece, or of the constants, and the steps that made them.

use super::evidence::Step;
use crate::numeric::Model;
use crate::term::Id;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

#[derive(Default)]
pub struct Ledger {
    models: HashMap<Id, Rc<Model>>,
    reused: HashSet<Id>,
    /// In the order of their making. A sum or a product has no step.
    made: Vec<(Id, Option<Step>)>,
}

impl Ledger {
    pub fn find(&mut self, id: Id) -> Option<Rc<Model>> {
        let model = self.models.get(&id)?.clone();
        self.reused.insert(id);
        Some(model)
    }

    /// A model that Coq has without a step of its own.
    pub fn know(&mut self, id: Id, model: Model) {
        self.models.insert(id, Rc::new(model));
    }

    pub fn record(&mut self, id: Id, model: Model, step: Option<Step>) -> Rc<Model> {
        let model = Rc::new(model);
        self.models.insert(id, model.clone());
        self.made.push((id, step));
        model
    }

    /// A place between two steps.
    pub fn mark(&self) -> usize {
        self.made.len()
    }

    /// Takes out the steps from a mark on. Coq is told to keep each sum or product that is used again.
    pub fn steps_from(&mut self, mark: usize) -> Vec<Step> {
        let keep =
            |id| self.reused.contains(&id).then(|| Step::Rule { name: "Keep", operands: vec![id], models: Vec::new() });
        self.made.drain(mark..).filter_map(|(id, step)| step.or_else(|| keep(id))).collect()
    }
}
