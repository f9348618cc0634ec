//! Why an item is left out.

/// A phrase that follows "it".
#[derive(Clone, Debug)]
pub struct Obstacle(pub String);

impl Obstacle {
    /// For a form of the language that the Coq library has no rule for.
    pub fn uses(what: &str) -> Self {
        Self(format!("uses {what}"))
    }
}
