//! The tokens of one line.

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Local(String),
    Global(String),
    /// A keyword or a number.
    Word(String),
    Text(Vec<u8>),
    Symbol(char),
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_.$-+#!".contains(&byte)
}

/// A quoted string or a word, and what follows it.
fn spelling(text: &[u8]) -> (Vec<u8>, &[u8]) {
    let Some(mut rest) = text.strip_prefix(b"\"") else {
        let (word, rest) = text.split_at(text.iter().take_while(|&&byte| is_in_word(byte)).count());
        return (word.to_vec(), rest);
    };
    let mut bytes = Vec::new();
    loop {
        let (byte, length) = match rest {
            [] => return (bytes, rest),
            [b'"', after @ ..] => return (bytes, after),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', high, low, ..] => {
                let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or(0) as u8;
                (digit(high) * 16 + digit(low), 3)
            }
            [byte, ..] => (*byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

pub fn tokens(line: &str) -> Vec<Token> {
    let (mut all, mut rest) = (Vec::new(), line.as_bytes().trim_ascii_start());
    while let Some(&first) = rest.first().filter(|&&first| first != b';') {
        let (bytes, after) = spelling(if first == b'%' || first == b'@' { &rest[1..] } else { rest });
        let name = || String::from_utf8_lossy(&bytes).into_owned();
        let (token, after) = match first {
            b'%' => (Token::Local(name()), after),
            b'@' => (Token::Global(name()), after),
            b'"' => (Token::Text(bytes), after),
            _ if is_in_word(first) => (Token::Word(name()), after),
            _ => (Token::Symbol(first.into()), &rest[1..]),
        };
        all.push(token);
        rest = after.trim_ascii_start();
    }
    all
}

/// The tokens that are still to be read.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a [Token]);

impl<'a> Cursor<'a> {
    pub fn peek(&self) -> Option<&'a Token> {
        self.0.first()
    }

    pub fn take(&mut self) -> Option<&'a Token> {
        self.0.split_off_first()
    }

    pub fn peek_word(&self) -> Option<&'a str> {
        if let Token::Word(word) = self.peek()? { Some(word) } else { None }
    }

    pub fn word(&mut self) -> Option<&'a str> {
        let word = self.peek_word()?;
        self.take();
        Some(word)
    }

    pub fn local(&mut self) -> Option<String> {
        if let Token::Local(name) = self.take()? { Some(name.clone()) } else { None }
    }

    pub fn sees(&self, symbol: char) -> bool {
        self.peek() == Some(&Token::Symbol(symbol))
    }

    pub fn eats(&mut self, symbol: char) -> bool {
        self.sees(symbol) && self.take().is_some()
    }

    pub fn expect(&mut self, symbol: char) -> Option<()> {
        self.eats(symbol).then_some(())
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.0.iter().any(|token| matches!(token, Token::Word(found) if found == word))
    }

    /// Passes one token, or all of a group in round brackets.
    pub fn skip(&mut self) -> Option<()> {
        let mut depth = 0;
        loop {
            match self.take()? {
                Token::Symbol('(') => depth += 1,
                Token::Symbol(')') => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return Some(());
            }
        }
    }

    /// Items with commas between them, up to a closing symbol.
    pub fn list<T>(&mut self, close: char, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eats(close) {
            items.push(item(self)?);
            self.eats(',');
        }
        Some(items)
    }
}
