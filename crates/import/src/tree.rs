//! All paths through a function, as a tree of decisions.

use crate::format::{Format, shown};
use crate::ir::Function;
use crate::machine::{Machine, Program, Value};
use crate::symbolic::{Facts, Flow, Graph, Id, Kind, Less, Node, Op, Path, Span, Stop, Sum};
use std::collections::BTreeSet;

const MAX_DEPTH: usize = 200;
const MAX_RUNS: usize = 4000;
/// In terms that are evaluated. An instruction counts as several.
const MAX_WORK: usize = 30_000_000;
const WORK_PER_STEP: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// A result, which is defined only if these other floats are.
    Leaf {
        value: Id,
        guards: Vec<Id>,
    },
    Undefined,
    /// By the value of a float. Each piece has the least float that it takes.
    Pieces(Id, Vec<(f64, Tree)>),
    /// Where the condition holds, and where it does not.
    Fork(Less, Box<[Tree; 2]>),
    /// Undefined outside a box. It is no branch, since the rules for several variables do not see through one.
    Within(Vec<(Id, Span)>, Box<Tree>),
}

impl Tree {
    /// With pieces of pieces in one list, and equal neighbours as one.
    pub fn pieces(variable: Id, given: Vec<(f64, Self)>) -> Self {
        let mut all = Vec::new();
        for (start, tree) in given {
            match tree {
                Self::Pieces(inner, mut more) if inner == variable => {
                    more[0].0 = start;
                    all.extend(more);
                }
                _ => all.push((start, tree)),
            }
        }
        all.dedup_by(|later, earlier| later.1 == earlier.1);
        // The start of the first says nothing, and would tell equal trees apart.
        all[0].0 = f64::MIN;
        if all.len() == 1 { all.remove(0).1 } else { Self::Pieces(variable, all) }
    }

    /// The terms that its root looks at.
    pub fn terms(&self) -> Vec<Id> {
        match self {
            Self::Leaf { value, guards } => guards.iter().chain([value]).copied().collect(),
            Self::Undefined => Vec::new(),
            Self::Pieces(variable, _) => vec![*variable],
            Self::Fork(condition, _) => condition.to_vec(),
            Self::Within(limits, _) => limits.iter().map(|limit| limit.0).collect(),
        }
    }

    pub fn all_terms(&self) -> Vec<Id> {
        let branches = match self {
            Self::Pieces(_, pieces) => pieces.iter().map(|piece| &piece.1).collect(),
            Self::Fork(_, branches) => branches.iter().collect(),
            Self::Within(_, inner) => vec![&**inner],
            _ => Vec::new(),
        };
        self.terms().into_iter().chain(branches.into_iter().flat_map(Self::all_terms)).collect()
    }
}

/// Inputs for which the tree is undefined.
pub struct Gap {
    pub place: String,
    pub reason: String,
    /// A box that holds them.
    pub inputs: Vec<Span>,
    pub is_a_missing_call: bool,
}

pub struct Explorer<'a> {
    program: &'a Program,
    function: &'a Function,
    /// For an instruction with no place of its own.
    file: &'a str,
    /// Whether a call of a function that is not there leaves a gap, and is not refused.
    allows_missing_calls: bool,
    pub graph: Graph,
    pub inputs: Vec<(Id, Kind)>,
    pub gaps: Vec<Gap>,
    /// The box of each path that has a result.
    pub boxes: Vec<Vec<Span>>,
    pub presumed: BTreeSet<String>,
    runs: usize,
    work: usize,
}

impl<'a> Explorer<'a> {
    /// The function is in the first module.
    pub fn new(
        program: &'a Program,
        function: &'a Function,
        kinds: &[Kind],
        file: &'a str,
        allows_missing_calls: bool,
    ) -> Self {
        let mut graph = Graph::default();
        let inputs =
            kinds.iter().enumerate().map(|(index, &kind)| (graph.add(Node::Input(index, kind)), kind)).collect();
        let (gaps, boxes, presumed) = <_>::default();
        Self { program, function, file, allows_missing_calls, graph, inputs, gaps, boxes, presumed, runs: 0, work: 0 }
    }

    /// The tree for a box of inputs. It is undefined outside.
    pub fn explore(&mut self, spans: &[Span]) -> Result<Tree, String> {
        let mut facts = Facts::default();
        let mut limits = Vec::new();
        for (&(input, kind), &span) in self.inputs.iter().zip(spans) {
            let [low, high] = span.map(|end| self.graph.constant(end));
            facts.assume(&self.graph, [input, low], false);
            facts.assume(&self.graph, [high, input], false);
            limits.extend((span != kind.span()).then_some((input, span)));
        }
        let tree = self.under(&facts, 0)?;
        Ok(match (&self.inputs[..], spans) {
            _ if limits.is_empty() => tree,
            (&[(input, kind @ Kind::Float(format))], &[[low, high]]) => {
                let below = (low > kind.span()[0]).then_some((f64::MIN, Tree::Undefined));
                let above = (high < kind.span()[1]).then(|| (format.step(high, 1), Tree::Undefined));
                Tree::pieces(input, below.into_iter().chain([(low, tree)]).chain(above).collect())
            }
            _ => Tree::Within(limits, Box::new(tree)),
        })
    }

    fn under(&mut self, facts: &Facts, depth: usize) -> Result<Tree, String> {
        let (outcome, place, inputs) = self.run(facts);
        let refusal = |explorer: &Self, what: &str| {
            let advice = if depth > 0 { explorer.advice(&inputs) } else { String::new() };
            format!("{place}: cannot import {what}{advice}")
        };
        let (reason, is_a_missing_call) = match outcome {
            Ok(leaf) => {
                self.boxes.push(inputs);
                return Ok(leaf);
            }
            Err(Stop::Split { .. } | Stop::Fork(_))
                if depth >= MAX_DEPTH || self.runs > MAX_RUNS || self.work > MAX_WORK =>
            {
                return Err(refusal(
                    self,
                    "so many paths: a loop has no fixed length, or too many branches follow each other",
                ));
            }
            Err(Stop::Split { condition, variable, pieces }) => {
                let mut trees = Vec::new();
                for (span, holds) in pieces {
                    let mut facts = facts.clone();
                    facts.narrow(&self.graph, variable, span);
                    facts.assume(&self.graph, condition, holds);
                    trees.push((span[0], self.under(&facts, depth + 1)?));
                }
                return Ok(Tree::pieces(variable, trees));
            }
            Err(Stop::Fork(condition)) => {
                let mut given = |holds| {
                    let mut facts = facts.clone();
                    facts.assume(&self.graph, condition, holds);
                    self.under(&facts, depth + 1)
                };
                let [first, second] = [given(true)?, given(false)?];
                return Ok(if first == second { first } else { Tree::Fork(condition, Box::new([first, second])) });
            }
            Err(Stop::Refused(what)) => return Err(refusal(self, &what)),
            Err(Stop::Missing(name)) => (format!("a call of `{name}`, which these files do not define"), true),
            Err(Stop::Undefined(reason)) => (reason, false),
        };
        if is_a_missing_call && !self.allows_missing_calls {
            return Err(refusal(self, &reason));
        }
        self.gaps.push(Gap { place, reason, inputs, is_a_missing_call });
        Ok(Tree::Undefined)
    }

    /// One run: how it ended, where, and a box around its inputs.
    fn run(&mut self, facts: &Facts) -> (Flow<Tree>, String, Vec<Span>) {
        let mut path = Path::new(&mut self.graph, facts, self.work);
        let (mut arguments, mut spans) = (Vec::new(), Vec::new());
        for &(input, kind) in &self.inputs {
            spans.push(path.range(&Sum::atom(input)).map(|end| end.to_f64()));
            arguments.push(match kind {
                Kind::Float(_) => Value::Float(path.float(path.graph.node(input).clone())),
                Kind::Integer(_) => Value::Integer(path.folded(Sum::atom(input))),
            });
        }
        let mut machine = Machine::new(self.program, path);
        let result = machine.run(0, self.function, arguments).and_then(|result| result.float());
        let outcome = result.and_then(|value| leaf(&machine.path, value));
        self.runs += 1;
        self.presumed.extend(machine.presumed.drain(..));
        self.work = machine.path.work + WORK_PER_STEP * machine.steps;
        (outcome, machine.place().unwrap_or(self.file.into()), spans)
    }

    pub fn name_of_input(&self, index: usize) -> String {
        let unnamed = || ["x", "y", "z"].get(index).map_or(format!("x{index}"), |name| name.to_string());
        self.graph.names.get(&self.inputs[index].0).cloned().unwrap_or_else(unnamed)
    }

    pub fn describe(&self, inputs: &[Span]) -> String {
        let one = |(index, &[low, high]): (usize, &Span)| match low == high {
            true => format!("{} = {}", self.name_of_input(index), shown(low)),
            false => format!("{} in [{}, {}]", self.name_of_input(index), shown(low), shown(high)),
        };
        inputs.iter().enumerate().map(one).collect::<Vec<_>>().join(", ")
    }

    fn advice(&self, inputs: &[Span]) -> String {
        format!(
            "\n  it is on a path for {}; a range that leaves that path out can be given with --on",
            self.describe(inputs)
        )
    }
}

fn leaf(path: &Path, value: Id) -> Flow<Tree> {
    let graph = &path.graph;
    let is_never_finite = |&id: &Id| match graph.node(id) {
        Node::Float(_, Op::Div, operands) => graph.as_constant(operands[1]) == Some(0.0),
        _ => graph.as_constant(id).is_some_and(|constant| !constant.is_finite()),
    };
    if graph.reached(path.guards.iter().copied().chain([value]), |_| false).iter().any(is_never_finite) {
        return Err(Stop::Undefined("it comes to an infinity or a NaN".into()));
    }
    let below = path.guards.iter().flat_map(|&guard| graph.operands(guard));
    let implied = graph.reached(below.chain([value]), |_| false);
    Ok(Tree::Leaf { value, guards: path.guards.difference(&implied).copied().collect() })
}

impl Kind {
    /// Its least and its greatest value, or for a long integer the nearest doubles that it has.
    pub(crate) fn span(self) -> Span {
        match self {
            Self::Float(format) => [-format.greatest(), format.greatest()],
            Self::Integer(width) => {
                let end = f64::from(width - 1).exp2();
                [-end, Format::F64.step(end, -1).floor()]
            }
        }
    }
}
