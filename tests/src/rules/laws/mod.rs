//! Identities and supplied antiderivatives.

mod antiderivatives;
mod forged;
mod identities;
mod proving;
mod table;
