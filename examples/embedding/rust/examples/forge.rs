//! Makes the false certificate that the examples must reject: the same evidence under another statement, with a
//! digest that matches. `make example-certificates` runs it.

use numcert_cert_format::evidence::Certificate;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let [input, old, new, output] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: forge INPUT.cert OLD NEW OUTPUT.cert".into());
    };
    let mut certificate = Certificate::decode(&fs::read(input)?)?;
    if !certificate.statements.contains(old) {
        return Err(format!("the statements do not contain {old}").into());
    }
    certificate.statements = certificate.statements.replace(old, new);
    Ok(fs::write(output, certificate.encode())?)
}
