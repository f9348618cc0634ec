//! How closely a constant is wanted. A level is the base-2 logarithm of a size.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accuracy {
    /// To this many bits.
    Relative(f64),
    /// Within a width of this level.
    Absolute(f64),
}

impl Accuracy {
    /// The level of the width that is allowed for a value of this level.
    pub fn tolerance(self, size: f64) -> f64 {
        match self {
            Self::Relative(bits) => size - bits,
            Self::Absolute(level) => level,
        }
    }

    pub fn sharper(self, bits: f64) -> Self {
        match self {
            Self::Relative(old) => Self::Relative(old + bits),
            Self::Absolute(level) => Self::Absolute(level - bits),
        }
    }

    /// The bits that it asks of a value of this level.
    pub fn bits(self, size: f64) -> f64 {
        match self {
            Self::Relative(bits) => bits,
            Self::Absolute(level) => (size - level).max(0.0),
        }
    }
}
