//! Command lines as the release of format version 1 answered them. Each keeps its status, its files and its JSON fields.

use crate::support::{Folder, project_file};
use serde_json::Value;

/// The path and the type of each part, and the value of each verdict.
fn fields(value: &Value, path: &str) -> Vec<String> {
    let typed = |kind: &str| vec![format!("{path}: {kind}")];
    match value {
        Value::Object(parts) => parts.iter().flat_map(|(key, part)| fields(part, &format!("{path}.{key}"))).collect(),
        Value::Array(parts) => {
            parts.iter().flat_map(|part| fields(part, &format!("{path}[]"))).chain(typed("list")).collect()
        }
        Value::String(verdict) if path.ends_with(".verdict") => vec![format!("{path} = {verdict}")],
        Value::String(_) => typed("text"),
        Value::Number(_) => typed("number"),
        Value::Bool(_) => typed("flag"),
        Value::Null => typed("null"),
    }
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

#[test]
fn the_command_lines_of_version_1_work_unchanged() {
    let record: Value = serde_json::from_str(&project_file("tests/frozen/v1/commands.json")).unwrap();
    let folder = Folder::with(&[]);
    for (name, text) in record["files"].as_object().unwrap() {
        folder.write(name, text.as_str().unwrap());
    }
    for run in record["runs"].as_array().unwrap() {
        let command = texts(&run["command"]);
        let ran = if command[0] == "numcert" { folder.numcert(&command[1..]) } else { folder.check(&command[1..]) };
        assert_eq!(ran.status, run["status"], "{command:?}: {ran:#?}");
        for name in texts(&run["writes"]) {
            assert!(folder.path(name).exists(), "{command:?} did not write {name}");
        }
        let found = serde_json::from_str(&ran.out).map_or(Vec::new(), |printed| fields(&printed, ""));
        for field in texts(&run["fields"]) {
            assert!(found.iter().any(|each| each == field), "{command:?} has no {field}: {ran:#?}");
        }
    }
}
