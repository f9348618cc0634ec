//! The claims language and the bytes of a certificate.

mod diagnostics;
mod digests;
mod encoding;
mod meaning;
mod plain_reading;
mod printer;
