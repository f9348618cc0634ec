//! Calls, branches and addresses.

use super::arithmetic::{arithmetic, cast, compare, compare_integers};
use super::library;
use super::memory::Object;
use super::program::{Data, Program, Symbol};
use super::value::{Value, refuse};
use crate::ir::{Function, Instruction, Operand, Operation, Type, Typed};
use crate::symbolic::{Flow, Id, Node, Path, Stop, Sum};
use std::collections::HashMap;

const MAX_STEPS: usize = 300_000;
/// For data that is defined elsewhere: it can be written, as `signgam` is, and not read.
const UNKNOWN_SIZE: u64 = 1 << 40;
const MAX_PARTS: usize = 1 << 16;
const MAX_CALLS: usize = 100;
/// What C's libraries call the function behind `errno`.
const ERRNO: [&str; 4] = ["__errno_location", "__error", "__errno", "_errno"];

pub struct Machine<'a> {
    program: &'a Program,
    pub path: Path<'a>,
    objects: Vec<Object>,
    addresses: HashMap<Symbol, usize>,
    /// The module and the line of each call that is under way, and of the instruction.
    stack: Vec<(usize, usize)>,
    /// The stack at each bitwise operation that may be refused later, when its result is needed.
    origins: HashMap<Id, Vec<(usize, usize)>>,
    pub steps: usize,
    /// The variables that it took to have the values that they start with.
    pub presumed: Vec<String>,
}

struct Frame<'a> {
    module: usize,
    registers: HashMap<&'a str, Value>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, path: Path<'a>) -> Self {
        Self {
            program,
            path,
            objects: vec![Object::new(0)],
            addresses: HashMap::new(),
            stack: Vec::new(),
            origins: HashMap::new(),
            steps: 0,
            presumed: Vec::new(),
        }
    }

    /// Where in the source it has stopped.
    pub fn place(&self) -> Option<String> {
        let stack = self.path.culprit.and_then(|culprit| self.origins.get(&culprit)).unwrap_or(&self.stack);
        stack.iter().rev().find_map(|&(module, line)| self.program.modules[module].place(line))
    }

    pub fn run(&mut self, module: usize, function: &Function, arguments: Vec<Value>) -> Flow<Value> {
        if self.stack.len() >= MAX_CALLS {
            return refuse(format!("calls that are nested more than {MAX_CALLS} deep"));
        }
        let names = function.parameters.iter().map(|(_, name)| name.as_str());
        let mut frame = Frame { module, registers: names.zip(arguments).collect() };
        let (mut block, mut previous, mut next) = (function.entry.as_str(), "", 0);
        // The `phi`s of a block all see the registers as they were on entering it.
        let mut entering = Vec::new();
        self.stack.push((module, 0));
        loop {
            let Some(instruction) = function.instructions.get(next) else { return refuse("a block with no end") };
            self.enter(module, instruction)?;
            next += 1;
            if let Operation::Phi(sources) = &instruction.operation {
                let Some((source, _)) = sources.iter().find(|source| source.1 == previous) else {
                    return refuse("this `phi`");
                };
                entering.push((instruction.result.as_deref().unwrap_or_default(), self.value(&frame, source)?));
                continue;
            }
            frame.registers.extend(entering.drain(..));
            let target = match &instruction.operation {
                Operation::Jump(target) => target,
                Operation::Switch(value, cases, default) => self.choose(&frame, value, cases)?.unwrap_or(default),
                Operation::Return(value) => {
                    let value = value.as_ref().map_or(Ok(Value::Unset), |value| self.value(&frame, value))?;
                    // The outermost stays, as the place of the result.
                    self.stack.truncate((self.stack.len() - 1).max(1));
                    return Ok(value);
                }
                _ => {
                    let following = function.instructions.get(next).map(|following| &following.operation);
                    let value = match self.execute(&frame, instruction) {
                        Err(Stop::Missing(_)) if matches!(following, Some(Operation::Unreachable)) => continue,
                        outcome => outcome?,
                    };
                    if let Some(register) = &instruction.result {
                        if self.program.modules[module].is_from_rust {
                            self.name(&value, source_name(register));
                        }
                        frame.registers.insert(register, value);
                    }
                    continue;
                }
            };
            let Some(&start) = function.labels.get(target) else { return refuse("a jump to no block") };
            (previous, block, next) = (block, target, start);
        }
    }

    fn enter(&mut self, module: usize, instruction: &Instruction) -> Flow<()> {
        self.stack.pop();
        self.stack.push((module, instruction.line));
        self.steps += 1;
        if self.steps > MAX_STEPS {
            refuse(format!("a loop that has not ended after {MAX_STEPS} instructions"))
        } else if instruction.is_loose {
            refuse("arithmetic that the compiler is free to rewrite, as with -ffast-math")
        } else if instruction.may_contract && self.program.modules[module].has_fma {
            refuse("-ffp-contract=fast, which leaves open what is fused; use -ffp-contract=on or off")
        } else {
            Ok(())
        }
    }

    fn choose<'f>(&mut self, frame: &Frame, value: &Typed, cases: &'f [(Typed, String)]) -> Flow<Option<&'f String>> {
        let Type::Integer(width) = value.kind else { return refuse("an operation on a vector") };
        let value = self.value(frame, value)?.integer()?;
        for (case, target) in cases {
            let case = self.value(frame, case)?.integer()?;
            if compare_integers(&mut self.path, "eq", width, &value, &case)? {
                return Ok(Some(target));
            }
        }
        Ok(None)
    }

    fn name(&mut self, value: &Value, name: Option<String>) {
        let id = match value {
            Value::Float(id) => *id,
            Value::Integer(sum) if sum.terms.len() == 1 && name.is_some() => self.path.graph.of_sum(sum),
            _ => return,
        };
        if let Some(name) = name {
            self.path.graph.names.entry(id).or_insert(name);
        }
    }

    fn execute(&mut self, frame: &Frame, instruction: &Instruction) -> Flow<Value> {
        match &instruction.operation {
            Operation::Arithmetic(name, operands) => {
                let values = self.values(frame, operands)?;
                let value = arithmetic(&mut self.path, name, &operands[0].kind, &values)?;
                if let Value::Integer(sum) = &value
                    && let Some((id, _)) = sum.as_term()
                    && matches!(self.path.graph.node(id), Node::Bitwise(..))
                {
                    self.origins.entry(id).or_insert_with(|| self.stack.clone());
                }
                Ok(value)
            }
            Operation::Compare(predicate, operands) => {
                let values = self.values(frame, operands)?;
                compare(&mut self.path, predicate, &operands[0].kind, &values).map(Value::truth)
            }
            Operation::Cast(name, operand, to) => {
                let value = self.value(frame, operand)?;
                cast(&mut self.path, name, &value, &operand.kind, to)
            }
            Operation::Copy(operand) => self.value(frame, operand),
            Operation::Select(operands) => {
                let condition = self.value(frame, &operands[0])?.integer()?;
                let is_false = compare_integers(&mut self.path, "eq", 1, &condition, &Sum::default())?;
                self.value(frame, &operands[1 + usize::from(is_false)])
            }
            Operation::Allocate(kind) => {
                let mut object = Object::new(kind.size());
                object.name = instruction.result.as_deref().and_then(source_name);
                Ok(self.allocate(object))
            }
            Operation::Load(kind, address) => {
                let (object, offset) = self.address(frame, address)?;
                self.objects[object].load(&mut self.path, &offset, kind)
            }
            Operation::Store(operand, address) => {
                let (value, (object, offset)) = (self.value(frame, operand)?, self.address(frame, address)?);
                self.name(&value, self.objects[object].name.clone());
                self.objects[object].store(&mut self.path, &offset, &operand.kind, &value).map(|()| Value::Unset)
            }
            Operation::Extract(whole, indices) => {
                Ok(part(&mut self.value(frame, whole)?, &whole.kind, indices)?.clone())
            }
            Operation::Insert(whole, new, indices) => {
                let mut value = self.value(frame, whole)?;
                *part(&mut value, &whole.kind, indices)? = self.value(frame, new)?;
                Ok(value)
            }
            Operation::Call { callee, arguments } => self.call(frame, callee, arguments),
            Operation::Barrier { arguments, returns } => match &arguments[..] {
                _ if matches!(returns, Type::Other(_)) => Ok(Value::Unset),
                [only] if only.kind == *returns => self.value(frame, only),
                _ => refuse("inline assembly"),
            },
            Operation::Unreachable => Err(Stop::Undefined("it panics, aborts or has no defined behaviour".into())),
            Operation::Unsupported(what) => refuse(what),
            Operation::Phi(_) | Operation::Jump(_) | Operation::Switch(..) | Operation::Return(_) => {
                unreachable!("`run` follows these itself")
            }
        }
    }

    fn allocate(&mut self, object: Object) -> Value {
        self.objects.push(object);
        Value::Pointer { object: self.objects.len() - 1, offset: Sum::default() }
    }

    fn address(&mut self, frame: &Frame, pointer: &Typed) -> Flow<(usize, Sum)> {
        let (object, offset) = self.value(frame, pointer)?.pointer()?;
        if object >= self.objects.len() {
            return refuse("a pointer that is made from an integer");
        }
        Ok((object, self.path.signed(&offset, 64)))
    }

    fn call(&mut self, frame: &Frame, callee: &Typed, arguments: &[Typed]) -> Flow<Value> {
        let (address, _) = self.address(frame, callee)?;
        let Some((symbol, _)) = self.addresses.iter().find(|entry| *entry.1 == address) else {
            return refuse("a call through a pointer that is not a function");
        };
        let (symbol, values) = (symbol.clone(), self.values(frame, arguments)?);
        if let Some(module) = symbol.module {
            let Some(function) = self.program.modules[module].function(&symbol.name) else {
                return refuse(format!("the signature of `{}`", symbol.shown()));
            };
            return self.run(module, &function, values);
        } else if let Some(value) = self.call_on_memory(frame, &symbol.name, arguments)? {
            return Ok(value);
        }
        let typed: Vec<_> = arguments.iter().map(|argument| argument.kind.clone()).zip(values).collect();
        match library::call(&mut self.path, &symbol.name, &typed, self.program.modules[frame.module].has_fma)? {
            Some(value) => Ok(value),
            None if symbol.name.starts_with("llvm.") && symbol.name != "llvm.trap" => {
                refuse(format!("`{}`, whose result is not fixed or not supported", symbol.name))
            }
            None => Err(Stop::Missing(symbol.shown())),
        }
    }

    /// The library's functions that take or give a pointer.
    fn call_on_memory(&mut self, frame: &Frame, name: &str, arguments: &[Typed]) -> Flow<Option<Value>> {
        let base = name.strip_prefix("llvm.").unwrap_or(name).split('.').next().unwrap_or_default();
        match (base, arguments) {
            _ if ERRNO.contains(&name) => {
                let mut errno = Object::new(4);
                errno.secret = Some("a read of `errno`".into());
                Ok(Some(self.allocate(errno)))
            }
            ("memcpy" | "memmove" | "memset", [target, source, size, ..]) => {
                let size = self.value(frame, size)?.integer()?;
                let size = self.path.pin(&size, "a length")?.to_f64() as u64;
                let bytes = if base == "memset" {
                    Object::filled(size, &self.value(frame, source)?.integer()?)?
                } else {
                    let (object, offset) = self.address(frame, source)?;
                    self.objects[object].extract(&mut self.path, &offset, size)?
                };
                let (object, offset) = self.address(frame, target)?;
                self.objects[object].insert(&mut self.path, &offset, bytes)?;
                self.value(frame, target).map(Some)
            }
            ("modf" | "modff", [float @ Typed { kind: kind @ Type::Float(format), .. }, target]) => {
                let float = self.value(frame, float)?.float()?;
                let [whole, fraction] = library::whole_and_fraction(&mut self.path, *format, float)?.map(Value::Float);
                let (object, offset) = self.address(frame, target)?;
                self.objects[object].store(&mut self.path, &offset, kind, &whole)?;
                Ok(Some(fraction))
            }
            ("frexp" | "frexpf", [float @ Typed { kind: Type::Float(format), .. }, target @ ..]) => {
                let float = self.value(frame, float)?.float()?;
                let (fraction, exponent) = library::split(&mut self.path, *format, float)?;
                let (fraction, exponent) = (Value::Float(fraction), Value::Integer(exponent));
                let [target] = target else { return Ok(Some(Value::Aggregate(vec![fraction, exponent]))) };
                let (object, offset) = self.address(frame, target)?;
                self.objects[object].store(&mut self.path, &offset, &Type::Integer(32), &exponent)?;
                Ok(Some(fraction))
            }
            _ => Ok(None),
        }
    }

    fn values(&mut self, frame: &Frame, operands: &[Typed]) -> Flow<Vec<Value>> {
        operands.iter().map(|operand| self.value(frame, operand)).collect()
    }

    fn value(&mut self, frame: &Frame, Typed { kind, operand }: &Typed) -> Flow<Value> {
        Ok(match operand {
            Operand::Local(name) => frame.registers.get(name.as_str()).cloned().unwrap_or(Value::Unset),
            Operand::Global(name) => {
                Value::Pointer { object: self.global(frame.module, name)?, offset: Sum::default() }
            }
            Operand::Integer(integer) => Value::Integer(Sum::number(integer)),
            Operand::Float(float) => Value::Float(self.path.graph.constant(*float)),
            Operand::Undefined => Value::Unset,
            Operand::Zero if matches!(kind, Type::Integer(_) | Type::Pointer) => Value::Integer(Sum::default()),
            Operand::Zero => {
                Object::filled(kind.size(), &Sum::default())?.load(&mut self.path, &Sum::default(), kind)?
            }
            Operand::Aggregate(parts) => Value::Aggregate(self.values(frame, parts)?),
            Operand::Bytes(bytes) => {
                Value::Aggregate(bytes.iter().map(|&byte| Value::Integer(Sum::number(byte))).collect())
            }
            Operand::Element(pointee, operands) => self.element(frame, pointee, operands)?,
        })
    }

    fn element(&mut self, frame: &Frame, pointee: &Type, operands: &[Typed]) -> Flow<Value> {
        let Some((base, indices)) = operands.split_first() else { return refuse("this `getelementptr`") };
        let (object, mut offset) = self.value(frame, base)?.pointer()?;
        let outermost = Type::Array(0, Box::new(pointee.clone()));
        let mut kind = &outermost;
        for index in indices {
            let Type::Integer(width) = index.kind else { return refuse("an operation on a vector") };
            let index = self.value(frame, index)?.integer()?;
            let index = self.path.signed(&index, width);
            let field = index.constant.to_f64() as usize;
            (offset, kind) = match (kind, kind.part(field)) {
                (Type::Array(_, element), _) => (offset.plus(&index.times(element.stride())), &**element),
                (_, Some(part)) => (offset.offset(kind.offset(field)), part),
                _ => return refuse("this `getelementptr`"),
            };
        }
        Ok(Value::Pointer { object, offset })
    }

    /// The object of a global or a function. It is filled when it is first named.
    fn global(&mut self, from: usize, name: &str) -> Flow<usize> {
        let symbol = self.program.resolve(from, name);
        if let Some(&object) = self.addresses.get(&symbol) {
            return Ok(object);
        }
        let (object, shown) = (self.objects.len(), symbol.shown());
        let data = self.program.data(&symbol);
        self.objects.push(Object::new(match &*data {
            Data::Constant(value) | Data::Presumed(value) | Data::Changing(value) => value.kind.size(),
            Data::Undefined => UNKNOWN_SIZE,
        }));
        self.addresses.insert(symbol.clone(), object);
        let changing = format!("`{shown}`, which other code may change; make it `const`");
        match (&*data, symbol.module) {
            (Data::Constant(value) | Data::Presumed(value), Some(module)) => {
                let contents = self.value(&Frame { module, registers: HashMap::new() }, value)?;
                self.objects[object].store(&mut self.path, &Sum::default(), &value.kind, &contents)?;
                self.objects[object].seal = Some(changing);
                self.presumed.extend(matches!(*data, Data::Presumed(_)).then_some(shown));
            }
            (Data::Changing(_), _) => self.objects[object].secret = Some(changing),
            _ => {
                self.objects[object].secret =
                    Some(format!("`{shown}`, which these files do not define; name its file too"));
            }
        }
        Ok(object)
    }
}

/// The variable that a register is named after, unless the compiler made the name up.
fn source_name(register: &str) -> Option<String> {
    let name = register.split('.').next()?;
    (name.starts_with(char::is_alphabetic) && name != "retval").then(|| name.into())
}

fn part<'v>(mut value: &'v mut Value, mut kind: &Type, indices: &[usize]) -> Flow<&'v mut Value> {
    for &index in indices {
        if *value == Value::Unset {
            *value =
                Value::Aggregate((0..MAX_PARTS).map_while(|index| kind.part(index)).map(|_| Value::Unset).collect());
        }
        (value, kind) = match (value, kind.part(index)) {
            (Value::Aggregate(parts), Some(part)) if index < parts.len() => (&mut parts[index], part),
            _ => return refuse("a value of the wrong type"),
        };
    }
    Ok(value)
}
