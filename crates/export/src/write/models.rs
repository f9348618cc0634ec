//! Evidence by models, for the two theorems of `coq/Cover.v`.

use super::module::Module;
use super::words::{column, list, model};
use crate::numeric::Model;
use crate::proof::{Constants, Cover, Limit, Piece, Proposition, Step};
use crate::term::{Id, Terms};

fn models(models: &[Model]) -> String {
    models.iter().map(model).collect::<Vec<_>>().join(" ")
}

impl Module {
    /// The name of a proof of some propositions about constants.
    pub fn constants(&mut self, terms: &Terms, propositions: &[Proposition], constants: &Constants) -> String {
        let (steps, propositions) = (self.constant_steps(terms, constants), self.propositions(terms, propositions));
        self.conclude("check_constants", "constants_sound", &[&constants.bits.to_string(), &steps, &propositions])
    }

    /// The name of a proof of some propositions on a range, away from some holes. An end may be `open`.
    pub fn cover(
        &mut self,
        terms: &Terms,
        (range, open): ([Id; 2], [bool; 2]),
        holes: &[Id],
        propositions: &[Proposition],
        cover: &Cover,
    ) -> String {
        let steps = self.constant_steps(terms, &cover.constants);
        let pieces = self.chain(terms, &cover.pieces, "piece", Self::piece);
        let (range, propositions) = (self.operands(terms, &range), self.propositions(terms, propositions));
        let holes = list(holes.iter().map(|&hole| self.term(terms, hole)));
        let arguments = [&cover.constants.bits.to_string(), &steps, &range, &holes, &propositions, &pieces];
        self.conclude("check_cover", &format!("cover_sound {} {}", open[0], open[1]), &arguments.map(String::as_str))
    }

    fn operands(&mut self, terms: &Terms, operands: &[Id]) -> String {
        operands.iter().map(|&id| self.term(terms, id)).collect::<Vec<_>>().join(" ")
    }

    fn propositions(&mut self, terms: &Terms, propositions: &[Proposition]) -> String {
        let texts = list(propositions.iter().map(|proposition| match *proposition {
            Proposition::AtMost(a, b) => format!("AtMost {}", self.operands(terms, &[a, b])),
            Proposition::Below(a, b) => format!("Below {}", self.operands(terms, &[a, b])),
            Proposition::Equal(a, b) => format!("Equal {}", self.operands(terms, &[a, b])),
            Proposition::Apart(a, b) => format!("Apart {}", self.operands(terms, &[a, b])),
            Proposition::Domain(id) => format!("Domain {}", self.term(terms, id)),
            Proposition::Throughout(integral, ref inner) => {
                let parts = self.operands(terms, &terms.term(integral).operands());
                format!("Throughout {parts} {}", list(inner.iter().map(|&id| self.term(terms, id))))
            }
        }));
        self.define("propositions", "list proposition", &texts)
    }

    /// The first piece, and then a list of the others with their starts.
    fn chain<T>(
        &mut self,
        terms: &Terms,
        pieces: &[(Id, T)],
        kind: &str,
        write: impl Fn(&mut Self, &Terms, &T) -> String,
    ) -> String {
        let mut names = Vec::new();
        for (_, piece) in pieces {
            let text = write(self, terms, piece);
            names.push(self.define("piece", kind, &text));
        }
        let others = pieces.iter().zip(&names).skip(1);
        let others = column(others.map(|((start, _), name)| format!("({}, {name})", self.term(terms, *start))));
        format!("{} {}", names[0], self.define("pieces", &format!("list (term * {kind})"), &others))
    }

    fn constant_steps(&mut self, terms: &Terms, constants: &Constants) -> String {
        let steps = column(constants.steps.iter().map(|step| match step {
            Step::Integral(..) => self.step(terms, step),
            _ => format!("Plain ({})", self.step(terms, step)),
        }));
        self.define("constants", "list constant_step", &steps)
    }

    fn steps(&mut self, terms: &Terms, steps: &[Step]) -> String {
        column(steps.iter().map(|step| self.step(terms, step)))
    }

    fn step(&mut self, terms: &Terms, step: &Step) -> String {
        match step {
            Step::Rule { name, operands, models: guesses } => {
                format!("{name} {} {}", self.operands(terms, operands), models(guesses)).trim_end().into()
            }
            Step::Greater { name, operands, is_first, squares } => {
                format!("{name} {} {is_first} {}", self.operands(terms, operands), model(squares))
            }
            Step::Erfc(a, erfc) => {
                let guesses = [model(&erfc.gauss), model(&erfc.guess)].join(" ");
                format!("ByErfc {} {} {} {guesses}", self.term(terms, *a), erfc.terms, erfc.series_bits)
            }
            Step::Integral(parts, pieces) => {
                let pieces = self.chain(terms, pieces, "list step", |module, terms, steps| module.steps(terms, steps));
                format!("ByPieces {} {pieces}", self.operands(terms, parts))
            }
        }
    }

    fn limit(&mut self, terms: &Terms, limit: &Limit) -> String {
        let [above, below] = limit.deflations.each_ref().map(|guesses| list(guesses.iter().map(model)));
        format!("ByLimit {} {above} {below} {}", self.operands(terms, &limit.operands), models(&limit.quotient))
    }

    fn piece(&mut self, terms: &Terms, piece: &Piece) -> String {
        let fields = [
            self.steps(terms, &piece.regular),
            column(piece.limits.iter().map(|limit| self.limit(terms, limit))),
            self.steps(terms, &piece.later),
            column(piece.floors.iter().map(|squares| list(squares.iter().map(model)))),
        ];
        format!("Piece {}\n  {}", piece.is_backward, fields.join("\n  "))
    }
}
