//! Evidence about floating-point code.

use super::page::{Page, counted, spread};
use numcert_cert_format::evidence::{FloatCover, FloatNode, FloatTree, Repeat};
use numcert_oracle::Budget;

const MAX_ROUNDINGS: usize = 8;

impl Page {
    pub(super) fn floats(&mut self, title: &str, cover: &FloatCover) {
        self.line(2, format!("{title}: a bound on each piece, with every rounding"));
        let pieces = cover.blocks.iter().flat_map(|block| &block.pieces);
        let bits = spread(pieces.clone().map(|piece| piece.pass.bits as usize));
        self.line(3, format!("{} at {bits} bits", counted(pieces.count(), "piece")));
        let repeated = cover.blocks.iter().filter(|block| block.repeat != Repeat::Never);
        let shared: usize = repeated.clone().map(|block| block.pieces.len()).sum();
        if shared > 0 {
            let blocks = counted(repeated.count(), "block");
            self.line(3, format!("{shared} of them, in {blocks}, each serve many binades or periods"));
        }
    }

    pub(super) fn budget(&mut self, Budget { input, total, roundings, approximation, .. }: &Budget) {
        self.line(3, format!("the bound is largest near {input}, where it is {total}:"));
        let shares = roundings.iter().take(MAX_ROUNDINGS).map(|(text, share)| (share, format!("rounding `{text}`")));
        for (share, source) in shares.chain([(approximation, "the error apart from roundings".into())]) {
            self.line(4, format!("{:<14} {source}", share.to_string()));
        }
        if roundings.len() > MAX_ROUNDINGS {
            self.line(4, format!("and {}", counted(roundings.len() - MAX_ROUNDINGS, "smaller rounding")));
        }
    }

    pub(super) fn float_boxes(&mut self, title: &str, tree: &FloatTree) {
        self.line(2, format!("{title}: a bound on each box, with every rounding"));
        let leaves = tree.nodes.iter().filter(|node| matches!(node, FloatNode::Leaf(_))).count();
        self.line(3, format!("{leaves} box{}", if leaves == 1 { "" } else { "es" }));
        if !tree.exact.is_empty() {
            self.line(3, format!("exact because of a rounded sum: {}", counted(tree.exact.len(), "operation")));
        }
    }
}
