//! The layout that docs/architecture.md promises, where the compiler cannot see to it.

use numcert_checker::Families;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// A module's names, from the crate's root down.
type Module = Vec<String>;

/// The code of each module of a crate, without comments and tests.
fn modules(folder: &Path, parent: &[String]) -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    for path in entries(folder) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let own = [parent, &[name.into()]].concat();
        if ["tests", "bin"].contains(&name) {
            continue;
        } else if path.is_dir() {
            found.extend(modules(&path, &own));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        let code = code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        found.insert(if ["lib", "main", "mod"].contains(&name) { parent.into() } else { own }, code);
    }
    found
}

fn modules_of(name: &str) -> BTreeMap<Module, String> {
    modules(&root().join("crates").join(name).join("src"), &[])
}

/// The paths that a text such as `a::{b, c::d}` starts with.
fn paths(text: &str) -> (Vec<Module>, &str) {
    if let Some(mut rest) = text.trim_start().strip_prefix('{') {
        let mut all = Vec::new();
        loop {
            let (some, after) = paths(rest.trim_start());
            all.extend(some);
            let end = after.find([',', '}']).unwrap();
            rest = &after[end + 1..];
            if after[end..].starts_with('}') {
                return (all, rest);
            }
        }
    }
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let (tails, rest) = rest.strip_prefix("::").map_or((vec![Vec::new()], rest), paths);
    (tails.into_iter().map(|tail| [vec![name.into()], tail].concat()).collect(), rest)
}

/// The modules that each module names by `crate::` or `super::`.
fn imports(modules: &BTreeMap<Module, String>) -> Vec<(Module, Module)> {
    let mut arrows = Vec::new();
    for (module, code) in modules {
        for (prefix, base) in [("crate::", &[][..]), ("super::", &module[..module.len().saturating_sub(1)])] {
            for (start, _) in code.match_indices(prefix) {
                for path in paths(&code[start + prefix.len()..]).0 {
                    let mut target = [base, &path].concat();
                    while !modules.contains_key(&target) {
                        target.pop();
                    }
                    arrows.push((module.clone(), target));
                }
            }
        }
    }
    arrows
}

/// What is left of a graph once everything that leads to no cycle is taken out.
fn cycles<T: Ord + Clone>(mut arrows: BTreeSet<(T, T)>) -> BTreeSet<(T, T)> {
    loop {
        let (sources, count): (BTreeSet<_>, _) = (arrows.iter().map(|arrow| arrow.0.clone()).collect(), arrows.len());
        arrows.retain(|arrow| sources.contains(&arrow.1));
        if arrows.len() == count {
            return arrows;
        }
    }
}

/// An arrow between two modules, as one between the files or folders that hold them side by side. A folder's first
/// file uses all that is in it, so nothing in it may use that file.
fn between_siblings((from, to): (Module, Module)) -> Vec<(Module, Module)> {
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    match (from.get(..=shared), to.get(..=shared)) {
        (Some(from), Some(to)) => vec![(from.into(), to.into())],
        (Some(_), None) => vec![(from.clone(), to.clone()), (to, from)],
        (None, _) => Vec::new(),
    }
}

#[test]
fn no_crate_has_a_cycle_of_imports() {
    for folder in entries(&root().join("crates")) {
        let arrows = imports(&modules(&folder.join("src"), &[])).into_iter().flat_map(between_siblings);
        assert_eq!(cycles(arrows.collect()), BTreeSet::new(), "in {}", folder.display());
    }
    assert_eq!(cycles(BTreeSet::from([(0, 1), (1, 2), (2, 1), (2, 3)])), BTreeSet::from([(0, 1), (1, 2), (2, 1)]));
}

#[test]
fn no_family_uses_another() {
    let arrows = imports(&modules_of("rules"));
    assert!(arrows.len() > 20);
    assert!(arrows.iter().all(|(from, to)| from.first() == to.first()), "{arrows:?}");
}

#[test]
fn a_family_has_one_name_everywhere() {
    let names: BTreeSet<_> = Families::ALL.iter().map(|family| family.name().to_string()).collect();
    assert_eq!(modules_of("rules").keys().filter_map(|module| module.first().cloned()).collect::<BTreeSet<_>>(), names);
    for name in names {
        let places = [
            format!("crates/oracle/src/{name}"),
            format!("tests/src/rules/{name}"),
            format!("docs/specification/rules/{name}.md"),
        ];
        places.iter().for_each(|place| assert!(root().join(place).exists(), "{place} is missing"));
    }
}

#[test]
fn only_the_arithmetic_names_a_cost_or_allocates_for_itself() {
    let paying = [".spend(", ".hold(", ".lease(", ".owe(", ".foresee(", "cost::"];
    let unpaid = ["Vec<", "Vec::", "vec![", "BTree", ".collect", ".to_vec(", ".concat(", ".as_ratio(", "extern crate"];
    let is_rule = |module: &Module| module.first().is_some_and(|name| name != "meter" && name != "arithmetic");
    let rules = modules_of("kernel").into_iter().filter(|(module, _)| is_rule(module)).chain(modules_of("rules"));
    for (module, code) in rules {
        let found: Vec<_> = paying.iter().chain(&unpaid).filter(|word| code.contains(**word)).collect();
        assert!(found.is_empty(), "{} has {found:?}", module.join("::"));
    }
}

#[test]
fn the_checkers_library_does_not_use_the_code_for_options_and_files() {
    let library = ["cert-format", "kernel", "rules", "checker"].map(modules_of);
    assert!(library.iter().flat_map(BTreeMap::values).all(|code| !code.contains("numcert_check_io")));
}
