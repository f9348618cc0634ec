//! The family `cases`.
