//! One row of the table.

/// Wherever `whole` is an integer `m`, the conditions hold and `value` is defined, the function is defined and
/// continuous. It equals `value`, for every integer `n >= max(count, 0)`, and some `theta` and `phi` in [-1, 1].
///
/// It is also defined where a 0/0 in `value` has a limit, and equals that.
///
/// All that is so for every `bits >= 24`, which only steers to the formula that is quickest at a precision.
pub struct Formula {
    pub whole: &'static str,
    /// Each is `A > B` or `A >= B`.
    pub conditions: &'static [&'static str],
    pub count: &'static str,
    /// About how many bits cancel.
    pub cancels: &'static str,
    /// Names for parts of the value.
    pub names: &'static [(&'static str, &'static str)],
    pub value: &'static str,
    /// The derivative by the last argument, if the value has a `theta`. Its own derivatives are the later ones, with any
    /// `theta` in it taken as a constant.
    pub slope: Option<&'static str>,
    /// Whether it has a sum whose terms fall only like a power. Any other is summed until its terms are small.
    pub is_slow: bool,
}

pub const ALWAYS: Formula = Formula {
    whole: "0",
    conditions: &[],
    count: "0",
    cancels: "0",
    names: &[],
    value: "",
    slope: None,
    is_slow: false,
};

impl Formula {
    pub fn has_errors(&self) -> bool {
        let texts = self.names.iter().map(|name| name.1);
        texts.chain([self.value]).any(|text| text.contains("theta") || text.contains("phi"))
    }
}
