//! The names of the families of rules.

use alloc::string::String;
use core::{fmt, str::FromStr};

/// A family of rules that a theorem may rest on, beside the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Family {
    /// 0/0, branch points, tight inequalities, singular ends and infinite ranges.
    Limits,
    /// Terms that are exactly 0, such as `sin(pi)`.
    Exact,
    /// Polynomial identities.
    Identities,
    /// Roots, counts of roots, and systems.
    Equations,
    /// Differential equations.
    Odes,
    /// A range taken apart: `or`, `where`, jumps and periods.
    Cases,
    /// Identities by a table of laws, and supplied antiderivatives.
    Laws,
    /// The rounding errors of floating-point code.
    Floats,
    /// Several variables, with any functions.
    Boxes,
    /// Long and infinite sums and products, inverse functions, and special functions.
    Series,
}

const NAMES: [(Family, &str); 10] = [
    (Family::Limits, "limits"),
    (Family::Exact, "exact"),
    (Family::Identities, "identities"),
    (Family::Equations, "equations"),
    (Family::Odes, "odes"),
    (Family::Cases, "cases"),
    (Family::Laws, "laws"),
    (Family::Floats, "floats"),
    (Family::Boxes, "boxes"),
    (Family::Series, "series"),
];

impl Family {
    /// The name of its folder, and of its page of the specification.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub(crate) fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// A set of families. It reads from their names with commas between, as in `limits,exact`, and displays so.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Families(pub(crate) u32);

impl Families {
    /// The core alone.
    pub const NONE: Self = Self(0);
    /// Every family of this release.
    pub const ALL: Self = Self((1 << NAMES.len()) - 1);

    /// Whether it has this family.
    pub fn contains(self, family: Family) -> bool {
        self.0 & family.bit() != 0
    }

    /// Its families, always in the same order.
    pub fn iter(self) -> impl Iterator<Item = Family> {
        NAMES.into_iter().map(|pair| pair.0).filter(move |&family| self.contains(family))
    }
}

impl FromIterator<Family> for Families {
    fn from_iter<I: IntoIterator<Item = Family>>(families: I) -> Self {
        Self(families.into_iter().fold(0, |bits, family| bits | family.bit()))
    }
}

/// The core is in every set, so `core` may be named too, and an empty text is the core alone.
impl FromStr for Families {
    type Err = UnknownFamily;

    fn from_str(text: &str) -> Result<Self, UnknownFamily> {
        let names = text.split(',').map(str::trim).filter(|name| !matches!(*name, "" | "core"));
        let family = |name: &str| match NAMES.iter().find(|known| known.1 == name) {
            Some(known) => Ok(known.0),
            None => Err(UnknownFamily(name.into())),
        };
        names.map(family).collect()
    }
}

impl fmt::Display for Families {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: alloc::vec::Vec<_> = self.iter().map(Family::name).collect();
        f.write_str(&names.join(","))
    }
}

impl fmt::Debug for Families {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Families {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.iter().collect::<alloc::vec::Vec<_>>().serialize(serializer)
    }
}

/// A name that no family of this release has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownFamily(String);

impl fmt::Display for UnknownFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = numcert_diagnostics::printable(&self.0);
        write!(f, "there is no family of rules named `{name:.40}`; the families are {}", Families::ALL)
    }
}

impl core::error::Error for UnknownFamily {}
