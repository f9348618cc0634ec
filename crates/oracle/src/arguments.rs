//! The arguments of a proof are one list, in which each is followed by those for the claims that it leaves.

use numcert_cert_format::evidence::{Argument, Node, Reduction};

fn claims_left(argument: &Argument) -> usize {
    match argument {
        Argument::Boxes(tree) => tree.nodes.iter().filter(|&node| *node == Node::Handed).count(),
        Argument::Reduce(Reduction::Keep(_) | Reduction::Solve { .. } | Reduction::Peel) => 1,
        Argument::Reduce(Reduction::Kink | Reduction::Confine { .. }) => 2,
        Argument::Reduce(Reduction::Name(count)) => *count as usize + 1,
        _ => 0,
    }
}

/// For each inequality, its own argument and then the others that it rests on.
pub fn by_inequality(mut arguments: &[Argument]) -> impl Iterator<Item = &[Argument]> {
    std::iter::from_fn(move || {
        let (mut length, mut owed) = (0, 1);
        while owed > 0 {
            owed = owed + claims_left(arguments.get(length)?) - 1;
            length += 1;
        }
        arguments.split_off(..length)
    })
}
