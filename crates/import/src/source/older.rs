//! IR from a newer LLVM, such as that of `rustc`, for an older `clang`. What is left out only informs the optimiser.

const LINES: [&str; 4] = ["!", "attributes ", "target datalayout", "#dbg_"];
const WORDS: [&str; 9] =
    ["nuw", "nsw", "nusw", "nneg", "disjoint", "samesign", "writable", "dead_on_unwind", "dead_on_return"];
const GROUPS: [&str; 4] = [" range(", " captures(", " nofpclass(", " initializes("];

fn without_group(line: &str, start: &str) -> String {
    let Some((before, after)) = line.split_once(start) else { return line.into() };
    let mut depth = 1;
    let end = after.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    before.to_string() + &without_group(end.map_or("", |end| &after[end + 1..]), start)
}

fn plain(line: &str) -> String {
    // Data may hold any text.
    if line.starts_with('@') {
        return line.split(", !dbg").next().unwrap_or(line).into();
    }
    let line = GROUPS
        .iter()
        .fold(line.split(", !").next().unwrap_or(line).to_string(), |line, start| without_group(&line, start));
    let words: Vec<_> = line.split(' ').filter(|word| !WORDS.contains(word) && !word.starts_with(['#', '!'])).collect();
    words.join(" ")
}

pub fn without_hints(text: &str) -> String {
    let is_a_hint =
        |line: &str| LINES.iter().any(|start| line.trim_start().starts_with(start)) || line.contains("@llvm.lifetime.");
    text.lines().filter(|line| !is_a_hint(line)).map(plain).collect::<Vec<_>>().join("\n")
}
