//! Indented lines, and the wording of counts.

/// Cases that are nested more deeply are not indented further.
const MAX_INDENT: usize = 20;

#[derive(Default)]
pub struct Page(pub String);

impl Page {
    pub fn line(&mut self, depth: usize, text: impl AsRef<str>) {
        self.0.extend(["\n", &"  ".repeat(depth.min(MAX_INDENT)), text.as_ref()]);
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `8`, or `8 to 20`.
pub fn spread(values: impl Iterator<Item = usize> + Clone) -> String {
    let (least, most) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
    if least == most { least.to_string() } else { format!("{least} to {most}") }
}
