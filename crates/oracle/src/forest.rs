//! Growing a tree on several threads. Each job grows a part of it, and leaves the rest of its boxes to later jobs.

use crate::crew::Crew;

const JOBS_AT_A_TIME: usize = 32;

/// The nodes of a tree, depth first.
///
/// `job` gives the first nodes under a box, and the boxes that the rest are about, in order. `review` is told of the
/// counts of nodes and of open boxes now and then. An error comes with the boxes that are open.
pub fn grow<W: Send, B: Send + Sync, N: Send, E: Send>(
    crew: &mut Crew<W>,
    root: B,
    job: impl Fn(&mut W, &B) -> Result<(Vec<N>, Vec<B>), E> + Sync,
    review: impl Fn(usize, usize) -> Result<(), E>,
) -> Result<Vec<N>, (E, Vec<B>)> {
    // Each part has its own nodes, and the places of the parts that follow them.
    let mut parts = vec![(Vec::new(), 0..0)];
    let (mut waiting, mut count) = (vec![(0, root)], 0);
    while !waiting.is_empty() {
        let now = waiting.split_off(waiting.len().saturating_sub(JOBS_AT_A_TIME));
        let grown = match review(count, waiting.len() + now.len())
            .and_then(|()| crew.share(&now, |worker, open| job(worker, &open.1)))
        {
            Ok(grown) => grown,
            Err(error) => return Err((error, waiting.into_iter().chain(now).map(|open| open.1).collect())),
        };
        for ((place, _), (nodes, open)) in now.into_iter().zip(grown) {
            count += nodes.len();
            let rest = parts.len()..parts.len() + open.len();
            parts.resize_with(rest.end, || (Vec::new(), 0..0));
            // The smallest boxes go first, so that a place that will not close is soon found.
            waiting.extend(rest.clone().zip(open).rev());
            parts[place] = (nodes, rest);
        }
    }
    let (mut nodes, mut pending) = (Vec::with_capacity(count), vec![0]);
    while let Some(place) = pending.pop() {
        nodes.append(&mut parts[place].0);
        pending.extend(parts[place].1.clone().rev());
    }
    Ok(nodes)
}
