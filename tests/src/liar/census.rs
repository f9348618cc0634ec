//! Which forms of evidence a set of proofs uses. Every `match` is exhaustive, so a new variant has to be listed.

use super::parts::walk;
use numcert_cert_format::evidence::*;
use std::{any::Any, collections::BTreeSet};

macro_rules! forms {
    ($($kind:ty: [$($pattern:pat),*])*) => {
        const FORMS: &[&str] = &[$($(stringify!($pattern)),*),*];

        fn form_of(part: &dyn Any) -> Option<&'static str> {
            $(if let Some(part) = part.downcast_ref::<$kind>() {
                return Some(match part { $($pattern => stringify!($pattern)),* });
            })*
            None
        }
    };
}

forms! {
    Constant: [
        Constant::Unused,
        Constant::Maximum { .. },
        Constant::Integral { reversed: false, .. },
        Constant::Integral { reversed: true, .. },
        Constant::Zeros(_),
        Constant::Solve { .. },
        Constant::Ode { .. },
        Constant::Supremum { .. },
        Constant::Piecewise { reversed: false, .. },
        Constant::Piecewise { reversed: true, .. },
        Constant::ByParts { reversed: false, .. },
        Constant::ByParts { reversed: true, .. },
        Constant::Factored(_),
        Constant::Capped { .. },
        Constant::BoxMaximum { .. },
        Constant::Quadrature(_),
        Constant::Plan(_)
    ]
    Conclusion: [Conclusion::Enclosed { .. }, Conclusion::Holds(_), Conclusion::Fails { .. }]
    Argument: [
        Argument::Values { .. },
        Argument::Cover(_),
        Argument::Identities { .. },
        Argument::Cases { .. },
        Argument::Laws { cover: None, .. },
        Argument::Laws { cover: Some(_), .. },
        Argument::Floats(_),
        Argument::FloatBoxes(_),
        Argument::Boxes(_),
        Argument::Reduce(_)
    ]
    Repeat: [Repeat::Never, Repeat::Binades, Repeat::Every(_)]
    Pass: [Pass { alternative: 1.., .. }, Pass { forks: 0, .. }, Pass { forks: 1.., .. }]
    Care: [Care::Plain, Care::Sharpened, Care::Correlated, Care::Thorough]
    FloatTree: [FloatTree { modelled: None, .. }, FloatTree { modelled: Some(_), .. }]
    FloatNode: [FloatNode::Split { .. }, FloatNode::Leaf(_)]
    Exactness: [Exactness { swapped: false, .. }, Exactness { swapped: true, .. }]
    Law: [Law::Error, Law::Leading, Law::Other, Law::FirstRest, Law::SecondRest]
    Slope: [Slope::Plain, Slope::Steep, Slope::Linear]
    Peak: [Peak { excuse: None, .. }, Peak { excuse: Some(_), .. }]
    Antiderivative: [Antiderivative { limits: [None, None], .. }, Antiderivative { .. }]
    Node: [
        Node::Halve(_),
        Node::Split { owner: None, .. },
        Node::Split { owner: Some(_), .. },
        Node::Aim(_),
        Node::Face { .. },
        Node::Climb { steep: false, .. },
        Node::Climb { steep: true, .. },
        Node::Plain,
        Node::Linear,
        Node::Quadratic,
        Node::Concave(_),
        Node::Exact { .. },
        Node::Handed
    ]
    Reduction: [
        Reduction::Keep(_),
        Reduction::Solve { .. },
        Reduction::Kink,
        Reduction::Name(_),
        Reduction::Peel,
        Reduction::Confine { .. }
    ]
    Through: [Through::Itself, Through::Sine(_), Through::Exponential(_)]
    ClosedForm: [ClosedForm::Root { .. }, ClosedForm::Integral { .. }]
    Partition: [
        Partition { period: Some(_), .. },
        Partition { reaches_the_ends: false, .. },
        Partition { reaches_the_ends: true, .. }
    ]
    Stretch: [Stretch { kinks: false, .. }, Stretch { kinks: true, .. }]
    Method: [Method::Intervals, Method::Exact, Method::Limit, Method::OneSided]
    Point: [Point::Start, Point::End, Point::Binary(_), Point::Formula(_)]
    Chart: [
        Chart::Plain,
        Chart::Around(_),
        Chart::Fine { .. },
        Chart::From { side: Side::Left, .. },
        Chart::From { side: Side::Right, .. }
    ]
    Hint: [
        Hint::None,
        Hint::Guess(_),
        Hint::Pair(..),
        Hint::Floor(_),
        Hint::Greater(Side::Left, _),
        Hint::Greater(Side::Right, _)
    ]
    Floor: [
        Floor { rising_from: None, .. },
        Floor { rising_from: Some(Side::Left), .. },
        Floor { rising_from: Some(Side::Right), .. }
    ]
    Step: [Step::Split(_), Step::Identity(_)]
    Zeros: [Zeros { ball: None, .. }, Zeros { ball: Some(_), .. }]
    Cell: [Cell::Split { .. }, Cell::Empty, Cell::Combination(_), Cell::Home]
    Stride: [Stride { centre: None, .. }, Stride { centre: Some(_), .. }]
}

/// Lists that most proofs leave empty.
const LISTS: [&str; 11] = [
    "Plan.cuts",
    "Quadrature.approach",
    "FloatTree.exact",
    "FloatTree.meanings",
    "Zeros.factors",
    "Constant.backward",
    "Constant.forward",
    "Stride.hints",
    "Summand.constraints",
    "Partition.points",
    "Stretch.choices",
];

pub fn assert_every_form_is_used<'a>(proofs: impl IntoIterator<Item = &'a Proof>) {
    let mut unused: BTreeSet<_> = FORMS.iter().copied().chain(LISTS).collect();
    for proof in proofs {
        walk("", &mut proof.clone(), &mut |field, part| {
            if !part.fields().is_empty() {
                unused.remove(field);
            }
            if let Some(form) = form_of(part) {
                unused.remove(form);
            }
        });
    }
    assert!(unused.is_empty(), "no proof uses {unused:?}");
}
