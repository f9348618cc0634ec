//! What the tokens around a mistake say about it.

use alloc::vec::Vec;

/// Some tokens on either side of a mistake. The end of the text is the empty token.
pub struct Surroundings<'a> {
    /// Those of the same item, from its keyword on unless that is far away.
    pub before: Vec<&'a str>,
    /// The first is the one at fault.
    pub after: Vec<&'a str>,
    /// The source from the end of the token before that one, comments included.
    pub rest: &'a str,
}

pub(crate) fn is_number(token: &str) -> bool {
    token.strip_prefix('.').unwrap_or(token).starts_with(|c: char| c.is_ascii_digit())
}

pub(crate) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

impl Surroundings<'_> {
    pub(crate) fn previous(&self) -> &str {
        self.before.last().unwrap_or(&"")
    }

    /// The token that is so many past the one at fault.
    pub(crate) fn ahead(&self, count: usize) -> &str {
        self.after.get(count).unwrap_or(&"")
    }

    pub(crate) fn is_in(&self, keyword: &str) -> bool {
        self.before.first() == Some(&keyword)
    }

    /// Whether the mistake is among the variables of a `forall`.
    pub(crate) fn is_among_variables(&self) -> bool {
        self.before.iter().rfind(|token| ["forall", "where", ":"].contains(token)) == Some(&"forall")
    }

    /// Whether a comment such as the `// 2` of `7 // 2` comes just before the mistake.
    pub(crate) fn follows_floor_division(&self) -> bool {
        let comment = self.rest.trim_start_matches(' ').strip_prefix("//");
        comment.is_some_and(|comment| is_number(comment.trim_start_matches(' ')))
    }

    /// The innermost bracket that is still open.
    pub(crate) fn open_bracket(&self) -> Option<&str> {
        let mut depth = 0;
        self.before.iter().copied().rfind(|token| {
            depth += i32::from([")", "]", "}"].contains(token)) - i32::from(["(", "[", "{"].contains(token));
            depth < 0
        })
    }

    /// For `np.exp` or `std::exp` at the mistake, the last name.
    pub(crate) fn qualified_name(&self) -> Option<&str> {
        match self.after.get(1..)? {
            [":", ":", _, ":", ":", name, ..] | [":", ":", name, ..] => Some(*name),
            [dotted, ..] => dotted.strip_prefix('.')?.rsplit('.').next().filter(|name| is_name(name)),
            [] => None,
        }
    }
}
