//! `numcert solve`: from equations and a guess to a claims file that has been proved.

use crate::common::Common;
use crate::status::{Failure, Status};
use crate::{approx::split, files, report, terminal};
use clap::Args;
use numcert_cert_format::syntax::{Body, Item, Relation};
use numcert_oracle::{Claims, isolate_solution};
use serde_json::json;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert solve 'u^2 + v^2 = 1' 'v = u^3' --guess u=1,v=1
  numcert solve --file system.txt --digits 50 > system.claims

Each line of the file is an equation, a `let` definition, or a guess such as `guess u = 1, v = 1`.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    /// One for each unknown
    #[arg(value_name = "EQUATION", required_unless_present = "file")]
    equations: Vec<String>,
    /// The unknowns, and where Newton's method starts
    #[arg(long, short, value_name = "NAME=VALUE,...", required_unless_present = "file")]
    guess: Vec<String>,
    /// Read equations, definitions and guesses from a file, or - for standard input
    #[arg(long, short, value_name = "FILE")]
    file: Option<PathBuf>,
    /// How many significant digits the ends of the box share
    #[arg(long, short, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..=10_000))]
    digits: u32,
    /// Also write a certificate
    #[arg(long, short, value_name = "FILE.cert")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

/// Something that the user wrote, and where.
struct Phrase {
    place: String,
    text: String,
}

/// The parts of a system, as the printer writes them.
#[derive(Default)]
struct System {
    definitions: String,
    unknowns: Vec<String>,
    guesses: Vec<String>,
    equations: Vec<String>,
}

fn phrases(place: &str, list: &str) -> Vec<Phrase> {
    let texts = split(&format!("[{list}]")).into_iter().filter(|text| !text.is_empty());
    texts.map(|text| Phrase { place: place.into(), text }).collect()
}

impl System {
    fn read(arguments: &Solve) -> Result<Self, Failure> {
        let (mut system, mut guesses, mut equations) = (Self::default(), Vec::new(), Vec::new());
        if let Some(path) = &arguments.file {
            system.read_file(path, &mut guesses, &mut equations)?;
        }
        guesses.extend(arguments.guess.iter().flat_map(|list| phrases("--guess", list)));
        for (index, list) in arguments.equations.iter().enumerate() {
            equations.extend(phrases(&format!("equation {}", index + 1), list));
        }
        guesses.iter().try_for_each(|guess| system.add_guess(guess))?;
        if guesses.is_empty() {
            return Err(Failure("there is no guess; name each unknown, as in `--guess u=1,v=1`".into()));
        }
        equations.iter().try_for_each(|equation| system.add_equation(equation))?;
        if equations.len() != guesses.len() {
            let counts = format!("equations: {}, unknowns: {}", equations.len(), guesses.len());
            return Err(Failure(format!("`solve` needs one equation for each unknown ({counts})")));
        }
        Ok(system)
    }

    fn read_file(
        &mut self,
        path: &Path,
        guesses: &mut Vec<Phrase>,
        equations: &mut Vec<Phrase>,
    ) -> Result<(), Failure> {
        for (index, line) in files::read_text(path)?.lines().enumerate() {
            let place = format!("{}:{}", files::shown(path), index + 1);
            let text = line.split('#').next().unwrap_or_default().trim();
            match text.split_once(char::is_whitespace) {
                Some(("guess", list)) => guesses.extend(phrases(&place, list)),
                Some(("let", _)) => {
                    let definition = self.item("", &Phrase { place, text: text.into() })?;
                    self.definitions.push_str(&format!("{}\n", definition.text));
                }
                _ => equations.extend(phrases(&place, text)),
            }
        }
        Ok(())
    }

    /// The one item that a phrase makes after `opening`. It is on a line of its own, so that an error quotes it alone.
    fn item(&self, opening: &str, Phrase { place, text }: &Phrase) -> Result<Item, Failure> {
        let source = format!("{}{opening}\n{text}", self.definitions);
        let claims = Claims::parse(&source).map_err(|error| {
            let message = error.to_string();
            Failure(format!("{place}: {}", message.split_once(": ").map_or(&*message, |parts| parts.1)))
        })?;
        match &claims.items()[self.definitions.lines().count()..] {
            [item] => Ok(item.clone()),
            _ => Err(Failure(format!("{place}: expected one equation, definition or guess"))),
        }
    }

    fn add_guess(&mut self, guess: &Phrase) -> Result<(), Failure> {
        let Item { name, body, text, .. } = self.item("let", guess)?;
        let (Body::Let { parameters: 0, .. }, Some((_, value))) = (body, text.split_once('=')) else {
            return Err(Failure(format!("{}: write a guess as in `u=1`", guess.place)));
        };
        if self.unknowns.contains(&name) {
            return Err(Failure(format!("{}: there is already a guess for `{name}`", guess.place)));
        }
        self.unknowns.push(name);
        self.guesses.push(value.into());
        Ok(())
    }

    fn add_equation(&mut self, equation: &Phrase) -> Result<(), Failure> {
        let Item { body, text, .. } = self.item(&format!("claim c: forall {}:", self.unknowns.join(",")), equation)?;
        if !matches!(body, Body::Claim { condition, .. } if matches!(condition.links()[..], [link] if link.relation == Relation::Equal))
        {
            return Err(Failure(format!("{}: an equation has one `=`, and no other comparison", equation.place)));
        }
        self.equations.push(text.rsplit(':').next().unwrap_or_default().trim().into());
        Ok(())
    }

    /// The definitions, and the `solve` on a box.
    fn on(&self, sides: &[[String; 2]]) -> String {
        let ranges = self.unknowns.iter().zip(sides).map(|(name, [low, high])| format!("{name} in [{low}, {high}]"));
        let [ranges, equations] = [ranges.collect::<Vec<_>>().join(",\n    "), self.equations.join(",\n    ")];
        format!("{}solve\n    {ranges}:\n\n    {equations}\n", self.definitions)
    }
}

/// Claims that were put together from parts that each parse.
fn written(source: &str) -> Result<Claims, Failure> {
    Claims::parse(source).map_err(|error| Failure(format!("the claims cannot be written: {}", error.message())))
}

pub fn solve(arguments: &Solve) -> Result<Status, Failure> {
    let (system, options) = (System::read(arguments)?, arguments.common.options());
    arguments.output.iter().try_for_each(|output| files::vet_output(output, arguments.file.as_deref()))?;
    let at_guess: Vec<_> = system.guesses.iter().map(|guess| [guess.clone(), guess.clone()]).collect();
    let first = &system.unknowns[0];
    let question = written(&format!("{}enclose first: {first} within 1", system.on(&at_guess)))?;
    let search = || isolate_solution(question, arguments.digits, &options);
    let sides = match terminal::with_progress(&options.progress, 0, search) {
        Ok(sides) => sides,
        Err(reason) => return report::unknown("solution", &reason, arguments.common.json),
    };
    // Each item has a proof of its own, so there is just one, however many unknowns there are.
    let claims = format!(
        "{}\n# A claim that uses an unknown includes that the box holds exactly one solution.\n\
         claim one_solution: {first} >= {}\n",
        system.on(&sides),
        sides[0][0]
    );
    let to_prove = written(&claims)?;
    let run = terminal::with_progress(&options.progress, 0, || numcert_oracle::prove(to_prove, &options));
    if let Some(answer) = run.answers().iter().find(|answer| answer.outcome().theorem().is_none()) {
        return report::unknown("solution", answer.reason().unwrap_or("the box is wrong"), arguments.common.json);
    }
    arguments.output.iter().try_for_each(|output| files::write_atomically(output, &run.certificate()))?;
    let rules = run.answers().first().and_then(|answer| answer.outcome().rules()).map(report::rule_names);
    let result = |(name, [lower, upper]): (_, &[String; 2])| json!({"name": name, "verdict": "proved", "lower": lower, "upper": upper, "rules": rules});
    let results: Vec<_> = system.unknowns.iter().zip(&sides).map(result).collect();
    let text = if arguments.common.json { json!({"results": results, "claims": claims}).to_string() } else { claims };
    report::deliver(text.trim_end()).map(|()| Status::Proved)
}
