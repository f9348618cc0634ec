//! Several files of IR, linked by name.

use crate::ir::Module;

pub struct Program {
    pub modules: Vec<Module>,
}

/// A function or a global, and the module that defines it, if one does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub module: Option<usize>,
    pub name: String,
}

impl Program {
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
