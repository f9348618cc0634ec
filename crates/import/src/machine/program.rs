//! Several files of IR, linked by name.

use crate::ir::{Global, Module, Operand, Typed, Use};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

pub struct Program {
    pub modules: Vec<Module>,
    data: RefCell<HashMap<Symbol, Rc<Data>>>,
}

/// What a global holds when the function is called.
pub enum Data {
    Constant(Typed),
    /// It is not `const`, but it starts with values and these files assign it no others.
    Presumed(Typed),
    Changing(Typed),
    Undefined,
}

/// A function or a global, and the module that defines it, if one does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub module: Option<usize>,
    pub name: String,
}

impl Program {
    pub fn new(modules: Vec<Module>) -> Self {
        Self { modules, data: RefCell::default() }
    }

    /// Finding that takes a pass over each file, so it is done once.
    pub fn data(&self, symbol: &Symbol) -> Rc<Data> {
        self.data.borrow_mut().entry(symbol.clone()).or_insert_with(|| Rc::new(self.find_data(symbol))).clone()
    }

    fn find_data(&self, symbol: &Symbol) -> Data {
        let global = symbol.module.and_then(|module| self.modules[module].global(&symbol.name));
        let Some(Global { value, is_constant }) = global else { return Data::Undefined };
        // One that starts as zeros is waiting to be filled.
        let is_blank = match &value.operand {
            Operand::Integer(integer) => *integer == 0,
            Operand::Float(float) => *float == 0.0,
            other => matches!(other, Operand::Zero | Operand::Undefined),
        };
        let writes = |(index, module): (usize, &Module)| {
            self.resolve(index, &symbol.name) == *symbol && module.use_of(&symbol.name) == Use::Writes
        };
        if is_constant {
            Data::Constant(value)
        } else if is_blank || self.modules.iter().enumerate().any(writes) {
            Data::Changing(value)
        } else {
            Data::Presumed(value)
        }
    }

    /// What a name means in a module.
    pub fn resolve(&self, from: usize, name: &str) -> Symbol {
        let own = self.modules[from].defines(name).then_some(from);
        let module = own.or_else(|| self.modules.iter().position(|module| module.exports(name)));
        let aliased = module.and_then(|module| self.modules[module].aliased(name));
        Symbol { module, name: aliased.unwrap_or(name.into()) }
    }
}

impl Symbol {
    pub fn shown(&self) -> String {
        format!("{:#}", rustc_demangle::demangle(&self.name))
    }
}
