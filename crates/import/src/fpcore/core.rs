//! One function of a file: its code, what it stands for, and its precondition.

use super::forms::{Form, Properties, Read, Shape, properties, read};
use super::precondition::{Variable, domain};
use super::translate::{Body, Scope, Translator, precision};
use crate::format::Format;
use crate::names;
use crate::request::{Import, Parameter, Request, comment};
use crate::symbolic::Kind;
use crate::write::Text;
use numcert_oracle::Claims;
use std::io::Read as _;

const MAX_BYTES: u64 = 1 << 24;

struct Core<'a> {
    /// Its identifier and its `:name`, as far as it has them.
    names: Vec<&'a str>,
    arguments: &'a Form,
    properties: Properties<'a>,
    body: &'a Form,
}

impl<'a> Core<'a> {
    fn new(form: &'a Form) -> Read<Self> {
        let Some(("FPCore", rest)) = form.operation() else { return form.wrong("expected `(FPCore ...)`") };
        let identifier = rest.first().and_then(Form::symbol);
        let Some((arguments, rest)) = rest[usize::from(identifier.is_some())..].split_first() else {
            return form.wrong("expected a list of arguments");
        };
        let (properties, [body]) = properties(rest) else {
            return form.wrong("expected properties and one expression");
        };
        let title = properties.iter().find_map(|(key, value)| match &value.shape {
            Shape::Text(title) if *key == ":name" => Some(title.as_str()),
            _ => None,
        });
        Ok(Self { names: identifier.into_iter().chain(title).collect(), arguments, properties, body })
    }

    fn property(&self, name: &str) -> Option<&'a Form> {
        self.properties.iter().find(|property| property.0 == name).map(|property| property.1)
    }

    /// A body with the arguments as its parameters.
    fn enter(&self, function: &str, format: Format) -> Read<(Body, Scope, Vec<Variable>)> {
        let (mut body, mut scope, mut variables) = (Body::default(), Scope::default(), Vec::new());
        for argument in self.arguments.list()? {
            let (properties, rest) = match argument.operation() {
                Some(("!", rest)) => properties(rest),
                _ => (Vec::new(), std::slice::from_ref(argument)),
            };
            let (Some(format), [Form { shape: Shape::Symbol(symbol), .. }]) =
                (precision(&properties, Some(format))?, rest)
            else {
                return argument.wrong("cannot import an argument that is not one float");
            };
            let name = body.declare(symbol, function);
            scope.variables.insert(symbol.clone(), Text::atom(&name).into());
            variables.push(Variable { name, format, ends: [None, None] });
        }
        if variables.is_empty() {
            self.arguments.wrong("cannot import a function with no argument")
        } else {
            Ok((body, scope, variables))
        }
    }

    fn translate(&self, name: String) -> Read<Import> {
        let Some(format) = precision(&self.properties, Some(Format::F64))? else {
            return self.body.wrong("cannot import a function whose precision is not binary32 or binary64");
        };
        let is_uniform = !has_annotation(self.body) && !has_annotation(self.arguments);
        let (definitions, format_of_bodies) = (Vec::new(), is_uniform.then_some(format));
        let mut translator = Translator {
            function: &name,
            format: format_of_bodies,
            is_ideal: false,
            inlines: false,
            definitions,
            forms: 0,
        };
        let (mut body, scope, _) = self.enter(&name, format)?;
        let result = translator.term(&mut body, &Scope { precision: Some(format), ..scope }, self.body)?;
        translator.define(&name, format_of_bodies, &body, &result.text);

        (translator.format, translator.is_ideal) = (None, true);
        let ((mut body, scope, variables), ideal) = (self.enter(&name, format)?, format!("{name}_real"));
        let result = translator.term(&mut body, &scope, self.property(":spec").unwrap_or(self.body))?;
        translator.define(&ideal, None, &body, &result.text);

        translator.inlines = true;
        let parameters =
            variables.iter().map(|it| Parameter { name: it.name.clone(), kind: Kind::Float(it.format) }).collect();
        let precondition =
            self.property(":pre").map(|form| domain(&mut translator, &scope, variables, form)).transpose()?;
        let text = translator.definitions.concat();
        Ok(Import {
            name,
            parameters,
            format,
            text,
            gaps: Vec::new(),
            presumption: None,
            tested: None,
            precondition,
            ideal: Some(ideal),
        })
    }
}

fn has_annotation(form: &Form) -> bool {
    form.symbol() == Some("!") || form.list().is_ok_and(|items| items.iter().any(has_annotation))
}

fn choose<'a>(cores: &'a [Core], request: &Request) -> Result<&'a Core<'a>, String> {
    let is_wanted = |core: &&Core| match &request.function {
        Some(wanted) => core.names.iter().any(|name| name == wanted || names::of_function(name) == *wanted),
        None => true,
    };
    let all =
        || cores.iter().filter_map(|core| Some(format!("`{}`", core.names.first()?))).collect::<Vec<_>>().join(", ");
    match (&cores.iter().filter(is_wanted).collect::<Vec<_>>()[..], cores) {
        ([core], _) => Ok(core),
        ([], [unnamed]) if unnamed.names.is_empty() => Ok(unnamed),
        (_, []) => Err(format!("{} holds no FPCore", request.shown_file())),
        _ => Err(format!("--function must name one function of {}, which has: {}", request.shown_file(), all())),
    }
}

pub fn import(request: &Request) -> Result<Import, String> {
    let (file, mut text) = (request.shown_file(), String::new());
    if !request.flags.is_empty() || !request.more_files.is_empty() {
        return Err("FPCore takes one file, and no flags for a compiler".into());
    }
    let reading =
        std::fs::File::open(&request.file).and_then(|opened| opened.take(MAX_BYTES).read_to_string(&mut text));
    if reading.map_err(|error| format!("cannot read {file}: {error}"))? as u64 == MAX_BYTES {
        return Err(format!("{file} is larger than the limit of 16 MiB"));
    }
    from_text(request, &text)
}

pub fn from_text(request: &Request, text: &str) -> Result<Import, String> {
    let file = request.shown_file();
    let placed = |(line, message)| format!("{file}:{line}: {message}");
    let forms = read(text).map_err(placed)?;
    let cores: Vec<_> = forms.iter().map(Core::new).collect::<Read<_>>().map_err(placed)?;
    let core = choose(&cores, request)?;
    let stem = request.file.file_stem().unwrap_or_default().to_string_lossy();
    let title = request.function.as_deref().or(core.names.first().copied()).unwrap_or(&stem);
    let mut import = core.translate(names::of_function(title)).map_err(placed)?;
    request.check_range_count(import.parameters.len())?;
    Claims::parse(&import.text)
        .map_err(|error| format!("the definitions are past what a claims file can hold: {error}"))?;

    let name = &import.name;
    let mut heading =
        comment(&format!("`{name}` is `{title}` of {file}, imported by numcert. Each operation is correctly rounded."));
    heading += &comment(&format!("`{name}_real` is what it stands for in real numbers."));
    heading.extend(import.precondition.iter().map(|domain| comment(&format!("Its precondition: forall {domain}"))));
    import.text = heading + &import.text;
    Ok(import)
}
