//! Functions and their instructions.

use super::operand::{Operand, Typed};
use super::tokens::{Cursor, Token, tokens};
use super::types::{NamedTypes, Type};
use std::collections::HashMap;

#[derive(Debug)]
pub enum Operation {
    /// Arithmetic on one or two operands, by its name.
    Arithmetic(String, Vec<Typed>),
    /// With its predicate.
    Compare(String, Vec<Typed>),
    Cast(String, Typed, Type),
    Copy(Typed),
    Select(Vec<Typed>),
    Phi(Vec<(Typed, String)>),
    Allocate(Type),
    Load(Type, Typed),
    /// The value, and where it goes.
    Store(Typed, Typed),
    Extract(Typed, Vec<usize>),
    Insert(Typed, Typed, Vec<usize>),
    Call {
        callee: Typed,
        arguments: Vec<Typed>,
    },
    /// Assembly with no instruction, which hides a value from the optimiser.
    Barrier {
        arguments: Vec<Typed>,
        returns: Type,
    },
    Jump(String),
    /// A branch too: the value, the target for each case, and the target for the rest.
    Switch(Typed, Vec<(Typed, String)>, String),
    Return(Option<Typed>),
    Unreachable,
    /// What it is, for the refusal.
    Unsupported(String),
}

#[derive(Debug)]
pub struct Instruction {
    pub result: Option<String>,
    pub operation: Operation,
    /// Whether the compiler may fuse it with another, and whether it may rewrite it in other ways.
    pub may_contract: bool,
    pub is_loose: bool,
    /// Counted from 0, in the IR.
    pub line: usize,
}

pub struct Function {
    pub parameters: Vec<(Type, String)>,
    pub returns: Type,
    pub instructions: Vec<Instruction>,
    /// Where each block starts.
    pub labels: HashMap<String, usize>,
    pub entry: String,
}

impl Function {
    /// The function that is defined from line `first` on.
    pub fn parse(lines: &[String], first: usize, names: &NamedTypes) -> Option<Self> {
        let head = tokens(&lines[first]);
        let mut cursor = Cursor(&head);
        let returns = Type::parse(&mut cursor, names)?;
        cursor.take()?;
        cursor.expect('(')?;
        let parameters = cursor.list(')', |cursor| match Typed::parse(cursor, names)? {
            Typed { kind, operand: Operand::Local(name) } => Some((kind, name)),
            _ => None,
        })?;
        // A first block with no label takes the next number.
        let entry = parameters.iter().filter(|(_, name)| name.parse::<u32>().is_ok()).count().to_string();
        let mut function = Self { parameters, returns, instructions: Vec::new(), labels: HashMap::new(), entry };
        let mut body = lines.iter().enumerate().skip(first + 1).take_while(|(_, text)| text.trim() != "}");
        while let Some((line, text)) = body.next() {
            let mut all = tokens(text);
            while is_continued(&all) {
                all.extend(tokens(body.next()?.1));
            }
            match &all[..] {
                [] => {}
                [Token::Word(word), ..] if word.starts_with("#dbg") => {}
                [Token::Word(label), Token::Symbol(':')] => function.label(label.clone()),
                [Token::Text(label), Token::Symbol(':')] => function.label(String::from_utf8_lossy(label).into()),
                _ => function.instructions.extend(Instruction::parse(&all, line, names)),
            }
        }
        Some(function)
    }

    fn label(&mut self, label: String) {
        if self.instructions.is_empty() {
            self.entry.clone_from(&label);
        }
        self.labels.insert(label, self.instructions.len());
    }
}

fn is_continued(all: &[Token]) -> bool {
    let cursor = Cursor(all);
    let is_open_switch = cursor.peek_word() == Some("switch") && !all.contains(&Token::Symbol(']'));
    let is_open_invoke = cursor.has_word("invoke") && !cursor.has_word("unwind");
    (is_open_switch || is_open_invoke) && all.last() != Some(&Token::Symbol(':'))
}

impl Instruction {
    /// An `invoke` becomes a call and a jump, and debugging information becomes nothing.
    fn parse(all: &[Token], line: usize, names: &NamedTypes) -> Vec<Self> {
        if all.iter().any(|token| matches!(token, Token::Global(name) if name.starts_with("llvm.dbg."))) {
            return Vec::new();
        }
        let (result, whole) = match all {
            [Token::Local(name), Token::Symbol('='), rest @ ..] => (Some(name.clone()), Cursor(rest)),
            _ => (None, Cursor(all)),
        };
        let (mut cursor, name) = (whole, whole.peek_word().unwrap_or_default());
        let operation = match ["x86_fp80", "fp128", "ppc_fp128", "half", "bfloat"].iter().find(|it| whole.has_word(it))
        {
            Some(format) if name != "alloca" => Operation::Unsupported(format!("the format `{format}`")),
            _ => operation(&mut cursor, names).unwrap_or(Operation::Unsupported(format!("this `{name}` instruction"))),
        };
        let is_loose = ["fast", "reassoc", "arcp", "afn"].iter().any(|flag| whole.has_word(flag));
        let mut parsed = vec![Self { result, operation, may_contract: whole.has_word("contract"), is_loose, line }];
        if let (Some(target), "invoke") = (label(&mut cursor), name) {
            let operation = Operation::Jump(target);
            parsed.push(Self { result: None, operation, may_contract: false, is_loose: false, line });
        }
        parsed
    }
}

fn label(cursor: &mut Cursor) -> Option<String> {
    while !matches!(cursor.take()?, Token::Word(word) if word == "label") {}
    cursor.local()
}

/// Passes a comma, unless only an alignment or metadata follows it.
fn has_more(cursor: &mut Cursor) -> bool {
    cursor.eats(',') && !cursor.peek_word().is_some_and(|word| word == "align" || word.starts_with('!'))
}

fn operands(cursor: &mut Cursor, names: &NamedTypes) -> Option<Vec<Typed>> {
    let mut all = vec![Typed::parse(cursor, names)?];
    while has_more(cursor) {
        all.push(Typed::parse(cursor, names)?);
    }
    Some(all)
}

/// Operands whose type is written once.
fn alike(cursor: &mut Cursor, names: &NamedTypes) -> Option<Vec<Typed>> {
    let mut all = vec![Typed::parse(cursor, names)?];
    if has_more(cursor) {
        all.push(Typed::of_type(cursor, &all[0].kind, names)?);
    }
    Some(all)
}

fn indices(cursor: &mut Cursor) -> Option<Vec<usize>> {
    let mut all = Vec::new();
    while has_more(cursor) {
        all.push(cursor.word()?.parse().ok()?);
    }
    Some(all)
}

fn operation(cursor: &mut Cursor, names: &NamedTypes) -> Option<Operation> {
    let typed = |cursor: &mut Cursor| Typed::parse(cursor, names);
    let name = cursor.word()?;
    Some(match name {
        "add" | "sub" | "mul" | "udiv" | "sdiv" | "urem" | "srem" | "shl" | "lshr" | "ashr" | "and" | "or" | "xor"
        | "fadd" | "fsub" | "fmul" | "fdiv" | "fneg" => Operation::Arithmetic(name.into(), alike(cursor, names)?),
        "icmp" | "fcmp" => {
            let predicate = cursor.0.iter().map_while(|token| Cursor(std::slice::from_ref(token)).peek_word());
            let predicate =
                predicate.take_while(|word| Type::parse(&mut Cursor(&tokens(word)), names).is_none()).last();
            Operation::Compare(predicate?.into(), alike(cursor, names)?)
        }
        "trunc" | "zext" | "sext" | "fptrunc" | "fpext" | "fptosi" | "fptoui" | "sitofp" | "uitofp" | "bitcast"
        | "ptrtoint" | "inttoptr" => Operation::Cast(name.into(), typed(cursor)?, Type::parse(cursor, names)?),
        "freeze" => Operation::Copy(typed(cursor)?),
        "getelementptr" => {
            let pointee = Type::parse(cursor, names)?;
            cursor.expect(',')?;
            Operation::Copy(Typed { kind: Type::Pointer, operand: Operand::Element(pointee, operands(cursor, names)?) })
        }
        "select" => Operation::Select(operands(cursor, names).filter(|all| all.len() == 3)?),
        "phi" => phi(cursor, names)?,
        "alloca" => {
            let kind = Type::parse(cursor, names)?;
            if has_more(cursor) {
                return Some(Operation::Unsupported("an array of variable length".into()));
            }
            Operation::Allocate(kind)
        }
        "load" => {
            let kind = Type::parse(cursor, names)?;
            cursor.expect(',')?;
            Operation::Load(kind, typed(cursor)?)
        }
        "store" => {
            let [value, address] = operands(cursor, names)?.try_into().ok()?;
            Operation::Store(value, address)
        }
        "extractvalue" => Operation::Extract(typed(cursor)?, indices(cursor)?),
        "insertvalue" => {
            let whole = typed(cursor)?;
            cursor.expect(',')?;
            Operation::Insert(whole, typed(cursor)?, indices(cursor)?)
        }
        "call" | "invoke" | "tail" | "musttail" | "notail" => call(cursor, names)?,
        "br" if cursor.peek_word() == Some("label") => Operation::Jump(label(cursor)?),
        "br" => {
            let (condition, if_true, if_false) = (typed(cursor)?, label(cursor)?, label(cursor)?);
            let zero = Typed { kind: Type::Integer(1), operand: Operand::Zero };
            Operation::Switch(condition, vec![(zero, if_false)], if_true)
        }
        "switch" => {
            let (value, default) = (typed(cursor)?, label(cursor)?);
            cursor.expect('[')?;
            Operation::Switch(value, cursor.list(']', |cursor| Some((typed(cursor)?, label(cursor)?)))?, default)
        }
        "ret" if cursor.peek_word() == Some("void") => Operation::Return(None),
        "ret" => Operation::Return(Some(typed(cursor)?)),
        "unreachable" => Operation::Unreachable,
        _ => return None,
    })
}

fn phi(cursor: &mut Cursor, names: &NamedTypes) -> Option<Operation> {
    let (kind, mut sources) = (Type::parse(cursor, names)?, Vec::new());
    while cursor.eats('[') {
        let value = Typed::of_type(cursor, &kind, names)?;
        cursor.expect(',')?;
        sources.push((value, cursor.local()?));
        cursor.expect(']')?;
        cursor.eats(',');
    }
    Some(Operation::Phi(sources))
}

fn call(cursor: &mut Cursor, names: &NamedTypes) -> Option<Operation> {
    let returns = Type::parse(cursor, names)?;
    let arguments = |cursor: &mut Cursor| {
        while !cursor.eats('(') {
            cursor.take()?;
        }
        cursor.list(')', |cursor| Typed::parse(cursor, names))
    };
    if let Some(Token::Global(name)) = cursor.peek()
        && let Some(name) = name.strip_prefix("llvm.experimental.constrained.")
    {
        cursor.take()?;
        return constrained(name, returns, cursor, names);
    } else if cursor.peek_word() != Some("asm") {
        let callee = Typed::of_type(cursor, &Type::Pointer, names)?;
        return Some(Operation::Call { callee, arguments: arguments(cursor)? });
    }
    while cursor.word().is_some() {}
    Some(match cursor.take()? {
        Token::Text(code) if code.is_empty() => Operation::Barrier { arguments: arguments(cursor)?, returns },
        _ => Operation::Unsupported("inline assembly".into()),
    })
}

/// Under `#pragma STDC FENV_ACCESS ON` each operation is a call, with strings for its predicate and its rounding.
fn constrained(name: &str, returns: Type, cursor: &mut Cursor, names: &NamedTypes) -> Option<Operation> {
    cursor.expect('(')?;
    let mut operands = Vec::new();
    while cursor.peek_word() != Some("metadata") {
        operands.push(Typed::parse(cursor, names)?);
        cursor.expect(',')?;
    }
    let text =
        |token: &Token| if let Token::Text(bytes) = token { String::from_utf8(bytes.clone()).ok() } else { None };
    let settings: Vec<_> = cursor.0.iter().filter_map(text).collect();
    let is_directed =
        |mode: &&String| mode.starts_with("round.") && !["round.dynamic", "round.tonearest"].contains(&mode.as_str());
    if let Some(mode) = settings.iter().find(is_directed) {
        return Some(Operation::Unsupported(format!("the rounding `{mode}`")));
    }
    let (base, first) = (name.split('.').next()?, operands.first()?.clone());
    Some(match base {
        "fadd" | "fsub" | "fmul" | "fdiv" => Operation::Arithmetic(base.into(), operands),
        "fcmp" | "fcmps" => Operation::Compare(settings.first()?.clone(), operands),
        "fptrunc" | "fpext" | "fptosi" | "fptoui" | "sitofp" | "uitofp" => Operation::Cast(base.into(), first, returns),
        _ => {
            let callee = Typed { kind: Type::Pointer, operand: Operand::Global(format!("llvm.{name}")) };
            Operation::Call { callee, arguments: operands }
        }
    })
}
