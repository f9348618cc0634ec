//! The claims language and the bytes of a certificate.

mod diagnostics;
mod digests;
mod encoding;
mod floats;
mod habits;
mod meaning;
mod mixed_encodings;
mod plain_reading;
mod printer;
mod versions;
