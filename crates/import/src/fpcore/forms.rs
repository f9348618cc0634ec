//! S-expressions.

const MAX_DEPTH: usize = 400;

#[derive(Clone, Debug)]
pub enum Shape {
    Symbol(String),
    Text(String),
    List(Vec<Form>),
}

#[derive(Clone, Debug)]
pub struct Form {
    pub shape: Shape,
    pub line: usize,
}

/// A line, and what is wrong there.
pub type Read<T> = Result<T, (usize, String)>;

/// Properties such as `:pre`, in order.
pub type Properties<'a> = Vec<(&'a str, &'a Form)>;

impl Form {
    pub fn symbol(&self) -> Option<&str> {
        if let Shape::Symbol(symbol) = &self.shape { Some(symbol) } else { None }
    }

    pub fn list(&self) -> Read<&[Self]> {
        if let Shape::List(items) = &self.shape { Ok(items) } else { self.wrong("expected a list") }
    }

    /// The symbol that a list starts with, and the rest.
    pub fn operation(&self) -> Option<(&str, &[Self])> {
        let (head, rest) = self.list().ok()?.split_first()?;
        Some((head.symbol()?, rest))
    }

    pub fn wrong<T>(&self, message: impl Into<String>) -> Read<T> {
        Err((self.line, message.into()))
    }
}

/// The properties that some forms start with, and the forms after them.
pub fn properties(mut forms: &[Form]) -> (Properties<'_>, &[Form]) {
    let mut found = Vec::new();
    while let [key, value, rest @ ..] = forms
        && let Some(key) = key.symbol().filter(|key| key.starts_with(':'))
    {
        found.push((key, value));
        forms = rest;
    }
    (found, forms)
}

pub fn read(text: &str) -> Read<Vec<Form>> {
    // The lists that are open: the line of each, its closing bracket, and the items before it.
    let (mut open, mut items, mut line) = (Vec::new(), Vec::new(), 1);
    let mut characters = text.trim_start_matches('\u{feff}').chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\n' => line += 1,
            ';' => while characters.next_if(|&next| next != '\n').is_some() {},
            '(' | '[' if open.len() >= MAX_DEPTH => {
                return Err((line, format!("lists are nested more than {MAX_DEPTH} deep")));
            }
            '(' | '[' => open.push((line, if character == '(' { ')' } else { ']' }, std::mem::take(&mut items))),
            ')' | ']' => {
                let closed = open.pop().filter(|list| list.1 == character);
                let (start, _, before) = closed.ok_or((line, format!("this `{character}` closes nothing")))?;
                let inside = std::mem::replace(&mut items, before);
                items.push(Form { shape: Shape::List(inside), line: start });
            }
            '"' => {
                let mut text = String::new();
                while let Some(next) = characters.next_if(|&next| next != '"') {
                    text.extend(if next == '\\' { characters.next() } else { Some(next) });
                }
                characters.next().ok_or((line, "this string has no end".to_string()))?;
                let start = line;
                line += text.matches('\n').count();
                items.push(Form { shape: Shape::Text(text), line: start });
            }
            _ if character.is_whitespace() => {}
            _ => {
                let mut symbol = String::from(character);
                while let Some(next) = characters.next_if(|&next| !next.is_whitespace() && !"()[];\"".contains(next)) {
                    symbol.push(next);
                }
                items.push(Form { shape: Shape::Symbol(symbol), line });
            }
        }
    }
    open.pop().map_or(Ok(items), |(start, close, _)| Err((start, format!("this list lacks its `{close}`"))))
}
