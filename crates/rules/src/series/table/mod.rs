//! The special functions, as formulas of the claims language. Numbers such as 5.5.3 are those of the NIST Digital Library
//! of Mathematical Functions.

mod bessel;
mod formula;
mod gamma;
mod hypergeometric;
mod integrals;
mod inverses;
mod zeta;

pub use formula::Formula;

pub fn formulas(name: &str) -> &'static [Formula] {
    match name {
        "gamma" => gamma::GAMMA,
        "rgamma" => gamma::RECIPROCAL,
        "lgamma" => gamma::LOGARITHM,
        "digamma" => gamma::DIGAMMA,
        "zeta" => zeta::ZETA,
        "eta" => zeta::ETA,
        "polylog" => zeta::POLYLOG,
        "besselj" => bessel::J,
        "bessely" => bessel::Y,
        "besseli" => bessel::I,
        "besselk" => bessel::K,
        "airyai" => bessel::AI,
        "airybi" => bessel::BI,
        "ei" => integrals::EI,
        "e1" => integrals::E1,
        "si" => integrals::SI,
        "ci" => integrals::CI,
        "dawson" => integrals::DAWSON,
        "gammainc" => hypergeometric::GAMMAINC,
        "betainc" => hypergeometric::BETAINC,
        "hyp2f1" => hypergeometric::HYP2F1,
        "lambertw" => inverses::LAMBERT,
        "erfinv" => inverses::ERFINV,
        _ => &[],
    }
}
