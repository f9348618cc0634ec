//! Evidence about several variables.

use super::page::{Page, counted};
use numcert_cert_format::evidence::{Node, Reduction, Tree};

/// What a node does, unless it only cuts.
fn purpose(node: &Node) -> Option<&'static str> {
    Some(match node {
        Node::Halve(_) | Node::Split { .. } => return None,
        Node::Aim(_) => "with the help of the constraints",
        Node::Face { .. } | Node::Climb { .. } => "monotonic, and so left to a face",
        Node::Plain => "by intervals",
        Node::Linear => "by Taylor's formula of the first order",
        Node::Quadratic => "by Taylor's formula of the second order",
        Node::Concave(_) => "concave, and so below a tangent",
        Node::Exact { .. } => "by exact substitution",
        Node::Handed => "left to an argument of its own",
    })
}

impl Page {
    pub(super) fn boxes(&mut self, title: &str, tree: &Tree) {
        self.line(2, title);
        let mut purposes: Vec<_> = tree.nodes.iter().filter_map(purpose).collect();
        self.line(3, format!("{} at {} bits", counted(tree.nodes.len() - purposes.len(), "cut"), tree.bits));
        purposes.sort_unstable();
        for same in purposes.chunk_by(|a, b| a == b) {
            self.line(3, format!("{} box{} {}", same.len(), if same.len() == 1 { "" } else { "es" }, same[0]));
        }
    }

    pub(super) fn reduction(&mut self, title: &str, reduction: &Reduction) {
        let how = match reduction {
            Reduction::Keep(kept) => format!("with just {}", counted(kept.len(), "constraint")),
            Reduction::Solve { .. } => "an equation fixes one variable".into(),
            Reduction::Peel => "both sides are the same increasing function".into(),
            Reduction::Confine { .. } => "the constraints bound one variable".into(),
            Reduction::Kink => "on each side of a kink".into(),
            Reduction::Name(count) => format!("with {} for its roots and quotients", counted(*count as usize, "name")),
        };
        self.line(2, format!("{title}: {how}"));
    }
}
