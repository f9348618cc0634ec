//! Exact zeros, which no interval can show.
//!
//! The *form* of a term is a polynomial in atoms, with negative exponents for atoms that are not 0. An atom is whatever
//! is not understood further, such as `pi` or `sin(1)`. Wherever a term is defined it equals its form, so a term whose
//! form is 0 is 0. The converse need not hold.
//!
//! | File | Holds |
//! | --- | --- |
//! | `ring` | Atoms, and sums, products and inverses of forms |
//! | `functions` | The form of each primitive |
//! | `forms` | The form of a term, and the test for 0 |

mod forms;
mod functions;
mod ring;

pub use forms::Forms;
