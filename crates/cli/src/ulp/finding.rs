//! What `numcert ulp` has found, as text and as JSON.

use crate::status::Status;
use anstyle::AnsiColor;
use numcert_import::hexadecimal;
use numcert_oracle::WorstError;
use serde_json::{Value, json};

/// Enough for the exact value of any double.
const ALL_DIGITS: usize = 770;

pub struct Finding {
    pub name: String,
    pub verdict: &'static str,
    pub is_absolute: bool,
    /// The bound, if it is proved.
    pub upper: Option<String>,
    pub worst: Option<WorstError>,
    pub variables: Vec<String>,
    pub reason: Option<String>,
    pub notes: Vec<String>,
    /// More fields of the JSON.
    pub fields: Vec<(&'static str, Value)>,
}

fn exact_decimal(value: f64) -> String {
    let text = format!("{value:.ALL_DIGITS$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    if exponent == "0" { digits.into() } else { format!("{digits}e{exponent}") }
}

impl Finding {
    pub fn status(&self) -> Status {
        match self.verdict {
            "proved" => Status::Proved,
            "unknown" => Status::Unknown,
            _ => Status::Refuted,
        }
    }

    pub fn text(&self) -> String {
        let unit = if self.is_absolute { "" } else { " ulp" };
        let mut lines = Vec::from_iter(self.upper.as_ref().map(|bound| format!("the error is at most {bound}{unit}")));
        if let Some(WorstError { reached, point, .. }) = &self.worst {
            let coordinate = |(name, &value)| format!("{name} = {} = {value:?}", hexadecimal(value));
            let place: Vec<_> = self.variables.iter().zip(point).map(coordinate).collect();
            lines.push(format!("the worst error found is {}{unit}, at {}", reached.number, place.join(", ")));
        }
        let colour = match self.status() {
            Status::Proved => AnsiColor::Green,
            Status::Unknown => AnsiColor::Yellow,
            _ => AnsiColor::Red,
        };
        let style = colour.on_default().bold();
        let head = format!("{style}{:8}{style:#} {}", self.verdict, self.name);
        lines
            .iter()
            .chain(&self.reason)
            .chain(&self.notes)
            .fold(head, |text, line| format!("{text}\n           {line}"))
    }

    pub fn json(&self) -> Value {
        let unit = if self.is_absolute { "absolute" } else { "ulp" };
        let mut result = json!({"name": self.name, "verdict": self.verdict, "unit": unit});
        if let Some(WorstError { reached, point, .. }) = &self.worst {
            let coordinate =
                |(name, &value)| json!({"variable": name, "value": exact_decimal(value), "hex": hexadecimal(value)});
            result["lower"] = reached.number.as_str().into();
            result["point"] = self.variables.iter().zip(point).map(coordinate).collect();
        }
        for (field, text) in [("upper", &self.upper), ("reason", &self.reason)] {
            text.iter().for_each(|text| result[field] = text.as_str().into());
        }
        for (field, value) in &self.fields {
            result[*field] = value.clone();
        }
        result["notes"] = self.notes.clone().into();
        json!({"results": [result]})
    }
}
