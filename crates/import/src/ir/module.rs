//! One file of IR: its functions, its data, and the source lines that they came from.

use super::instruction::Function;
use super::operand::Typed;
use super::tokens::{Cursor, Token, tokens};
use super::types::NamedTypes;
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// How far scopes are followed.
const MAX_LINKS: usize = 200;
const MAX_LINES: usize = 1_000_000;

pub struct Module {
    /// For a place with no debugging information.
    file: String,
    lines: Vec<String>,
    types: NamedTypes,
    /// The line of each definition.
    functions: BTreeMap<String, usize>,
    globals: HashMap<String, usize>,
    metadata: HashMap<String, usize>,
    parsed: RefCell<HashMap<String, Rc<Function>>>,
    /// Whether the target has a fused multiply-add.
    pub has_fma: bool,
    pub is_from_rust: bool,
}

pub struct Global {
    pub value: Typed,
    /// Whether it always has that value.
    pub is_constant: bool,
}

#[derive(PartialEq)]
pub enum Use {
    Reads,
    /// It hands the address on, or keeps it.
    Passes,
    Writes,
}

/// The address of a `store` is its last name.
fn is_a_store_to(all: &[Token], addresses: &[Token]) -> bool {
    let target = all.iter().rfind(|token| matches!(token, Token::Global(_) | Token::Local(_)));
    Cursor(all).peek_word() == Some("store") && target.is_some_and(|target| addresses.contains(target))
}

fn first_global(all: &[Token]) -> Option<&String> {
    all.iter().find_map(|token| if let Token::Global(name) = token { Some(name) } else { None })
}

impl Module {
    pub fn new(file: &str, text: &str) -> Result<Self, String> {
        if text.lines().count() > MAX_LINES {
            return Err(format!("the IR of {file} is past the limit of {MAX_LINES} lines"));
        }
        let lines: Vec<String> = text.lines().map(String::from).collect();
        let (mut types, mut functions, mut globals, mut metadata) = <_>::default();
        let mut has_fma = false;
        for (index, line) in lines.iter().enumerate() {
            if line.starts_with('!') {
                HashMap::insert(&mut metadata, line.split(' ').next().unwrap_or_default().to_string(), index);
            } else if line.starts_with("attributes") {
                has_fma |= ["+fma,", "+fma\"", "+fma4"].iter().any(|feature| line.contains(feature));
            } else if line.starts_with("target datalayout") && (line.contains("\"E") || line.contains("-p:32")) {
                return Err(format!("{file}: only 64-bit little-endian targets are supported"));
            } else if line.starts_with("target triple") {
                has_fma |= !line.contains("x86_64") && !line.contains("wasm");
            } else if line.starts_with(['%', '@']) || line.starts_with("define") {
                let all = tokens(line);
                let is_external = Cursor(&all).has_word("external") || Cursor(&all).has_word("extern_weak");
                match (&all[..], first_global(&all)) {
                    ([Token::Local(name), _, _, rest @ ..], _) => {
                        _ = HashMap::insert(&mut types, name.clone(), rest.to_vec())
                    }
                    ([Token::Word(_), ..], Some(name)) => _ = BTreeMap::insert(&mut functions, name.clone(), index),
                    (_, Some(name)) if !is_external => _ = HashMap::insert(&mut globals, name.clone(), index),
                    _ => {}
                }
            }
        }
        let (file, is_from_rust) = (file.into(), text.contains("rustc version"));
        Ok(Self { file, lines, types, functions, globals, metadata, parsed: RefCell::default(), has_fma, is_from_rust })
    }

    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        self.functions.keys().map(String::as_str)
    }

    /// What it expects of another file and no library would supply: data, and hidden functions.
    pub fn wanted_names(&self) -> impl Iterator<Item = String> {
        let declarations = self.lines.iter().filter(|line| line.starts_with('@') || line.starts_with("declare"));
        declarations.map(|line| tokens(line)).filter_map(|all| {
            let cursor = Cursor(&all);
            let is_data = cursor.has_word("external") && !cursor.has_word("thread_local");
            let is_hidden_function = cursor.has_word("declare") && cursor.has_word("hidden");
            first_global(&all).filter(|_| is_data || is_hidden_function).cloned()
        })
    }

    fn definition(&self, name: &str) -> Option<Vec<Token>> {
        Some(tokens(&self.lines[*self.functions.get(name).or(self.globals.get(name))?]))
    }

    pub fn defines(&self, name: &str) -> bool {
        self.functions.contains_key(name) || self.globals.contains_key(name)
    }

    /// Whether other files can use it.
    pub fn exports(&self, name: &str) -> bool {
        self.definition(name).is_some_and(|all| !Cursor(&all).has_word("internal") && !Cursor(&all).has_word("private"))
    }

    /// What a name stands for, if it is an alias.
    pub fn aliased(&self, name: &str) -> Option<String> {
        let all = self.definition(name).filter(|all| Cursor(all).has_word("alias"))?;
        first_global(&all[1..]).cloned()
    }

    pub fn function(&self, name: &str) -> Option<Rc<Function>> {
        if let Some(function) = self.parsed.borrow().get(name) {
            return Some(function.clone());
        }
        let function = Rc::new(Function::parse(&self.lines, *self.functions.get(name)?, &self.types)?);
        self.parsed.borrow_mut().insert(name.into(), function.clone());
        Some(function)
    }

    pub fn global(&self, name: &str) -> Option<Global> {
        let all = tokens(&self.lines[*self.globals.get(name)?]);
        let value = Typed::parse(&mut Cursor(all.get(2..)?), &self.types)?;
        let is_constant = Cursor(&all).has_word("constant") || (!self.exports(name) && self.use_of(name) == Use::Reads);
        Some(Global { value, is_constant })
    }

    /// The most that this file does with the address of a global, and with each address that is made from it.
    pub fn use_of(&self, name: &str) -> Use {
        let mut most = Use::Reads;
        let mut addresses = vec![Token::Global(name.into())];
        for (index, line) in self.lines.iter().enumerate() {
            if line.starts_with("define") {
                addresses.truncate(1);
            } else if Some(&index) == self.globals.get(name)
                || (line.starts_with('@') && line.contains(" external "))
                || line.starts_with('!')
                || (addresses.len() == 1 && !line.contains('@'))
            {
                continue;
            }
            let all = tokens(line);
            if !all.iter().any(|token| addresses.contains(token)) {
                continue;
            }
            match Cursor(all.get(2..).unwrap_or_default()).peek_word() {
                Some("load") => {}
                Some("getelementptr" | "bitcast") if matches!(all[0], Token::Local(_)) => {
                    addresses.push(all[0].clone())
                }
                _ if is_a_store_to(&all, &addresses) => return Use::Writes,
                _ => most = Use::Passes,
            }
        }
        most
    }

    /// A field of a node of metadata.
    fn field(&self, node: &str, name: &str) -> Option<&str> {
        let line = &self.lines[*self.metadata.get(node)?];
        let (_, rest) = line.split_once(&format!("({name}: ")).or(line.split_once(&format!(" {name}: ")))?;
        match rest.strip_prefix('"') {
            Some(quoted) => quoted.split('"').next(),
            None => rest.split([',', ')']).next(),
        }
    }

    fn file_of(&self, node: &str) -> Option<&str> {
        let scopes = std::iter::successors(Some(node), |node| self.field(node, "scope"));
        self.field(scopes.take(MAX_LINKS).find_map(|scope| self.field(scope, "file"))?, "filename")
    }

    /// `file:line` for a line of the IR. It is `None` within Rust's own library.
    pub fn place(&self, line: usize) -> Option<String> {
        let Some((_, rest)) = self.lines[line].split_once("!dbg ") else {
            return (!self.metadata.contains_key("!llvm.dbg.cu")).then(|| format!("{}:{}", self.file, line + 1));
        };
        let calls = std::iter::successors(rest.split([',', ' ']).next(), |node| self.field(node, "inlinedAt"));
        calls.take(MAX_LINKS).find_map(|node| {
            let file =
                self.file_of(node).filter(|file| !file.starts_with("/rustc/") && !file.starts_with("library/"))?;
            Some(format!("{}:{}", file.trim_start_matches("./"), self.field(node, "line").filter(|&line| line != "0")?))
        })
    }
}
