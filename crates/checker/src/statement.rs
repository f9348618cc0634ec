//! What an item says.

use crate::rejection::Rejection;
use alloc::{sync::Arc, vec::Vec};
use numcert_cert_format::{Claims, syntax::Item};
use numcert_kernel::fault::Fault;

/// A `claim` or an `enclose`, with the definitions that it uses. By itself it asserts nothing.
#[derive(Clone, Debug)]
pub struct Statement {
    claims: Arc<Claims>,
    index: usize,
}

impl Statement {
    /// Every `claim` and `enclose` of a claims file, in order.
    pub fn all_in(claims: Claims) -> Vec<Self> {
        let claims = Arc::new(claims);
        claims.goals().into_iter().map(|index| Self { claims: claims.clone(), index }).collect()
    }

    /// The name of the item.
    pub fn name(&self) -> &str {
        &self.item().name
    }

    /// The item in the claims language, on one line of printable ASCII.
    pub fn text(&self) -> &str {
        &self.item().text
    }

    /// The definitions that it depends on, in order and in the same form.
    pub fn definitions(&self) -> Vec<&str> {
        self.used().map(|item| item.text.as_str()).collect()
    }

    /// The built-in names that one of those definitions gives another meaning.
    pub fn hidden_builtins(&self) -> Vec<&str> {
        self.used().flat_map(|item| &item.hides).copied().collect()
    }

    /// The file that it belongs to.
    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    /// Its place among all the items of that file, definitions included, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    pub(crate) fn item(&self) -> &Item {
        &self.claims.items()[self.index]
    }

    fn used(&self) -> impl Iterator<Item = &Item> {
        self.claims.closure(&self.item().uses).into_iter().map(|index| &self.claims.items()[index])
    }

    pub(crate) fn rejection(&self, fault: impl Into<Fault>) -> Rejection {
        let fault = fault.into();
        Rejection::Evidence { item: self.name().into(), reason: fault.reason, detail: fault.describe(&self.claims) }
    }
}

/// Statements are equal if they and their definitions agree token for token, whatever else their files hold.
impl PartialEq for Statement {
    fn eq(&self, other: &Self) -> bool {
        self.claims.digest(self.index) == other.claims.digest(other.index)
    }
}

impl Eq for Statement {}

#[cfg(feature = "serde")]
impl serde::Serialize for Statement {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Statement", 3)?;
        fields.serialize_field("name", self.name())?;
        fields.serialize_field("text", self.text())?;
        fields.serialize_field("definitions", &self.definitions())?;
        fields.end()
    }
}
