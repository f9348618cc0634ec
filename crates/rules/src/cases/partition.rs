//! The stretches and the points of a range, and that they leave nothing out.

use super::period::one_period;
use numcert_cert_format::evidence::{Partition, Point};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::term::{Context, INFINITY, Id, MINUS_INFINITY, OPEN, Open, point};

const BITS: u32 = 256;

pub struct Layout {
    /// What `Start` and `End` refer to, and what the points lie in.
    pub range: [Id; 2],
    /// The ends of each stretch, and which are open. They are not yet known to be in order: its cover tests that.
    pub stretches: List<([Id; 2], Open)>,
}

/// Every point of the range is inside a stretch or is one of the points, or the functions have the same values at one
/// that is.
///
/// Tested: the last stretch ends where the range does; and the points are, in order, the start unless it is open,
/// infinite or in a stretch, each place where two stretches meet, and likewise the end. With no stretch, the range is a
/// single point.
pub fn layout(
    context: &mut Context,
    functions: &[Id],
    mut range: [Id; 2],
    mut open: Open,
    partition: &Partition,
) -> Checked<Layout> {
    if let Some(period) = &partition.period {
        context.in_order(range, BITS)?;
        let period = point(&mut context.terms, period, range)?;
        (range, open) = (one_period(context, functions, period)?, OPEN);
    }
    let mut wanted = List::new(context.meter());
    if !open[0] && range[0] != MINUS_INFINITY && !partition.reaches_the_ends {
        wanted.push(&Point::Start)?;
    }
    let mut stretches = List::new(context.meter());
    let mut start = range[0];
    for (index, stretch) in partition.stretches.iter().enumerate() {
        let end = point(&mut context.terms, &stretch.end, range)?;
        let is_outermost = [index == 0, index + 1 == partition.stretches.len()];
        let takes_in = |side: usize| partition.reaches_the_ends && is_outermost[side] && !open[side];
        stretches.push(([start, end], [!takes_in(0), !takes_in(1)]))?;
        wanted.push(&stretch.end)?;
        start = end;
    }
    if let Some(last) = partition.stretches.last() {
        require(last.end == Point::End, Reason::Uncovered)?;
        if open[1] || range[1] == INFINITY || partition.reaches_the_ends {
            wanted.pop();
        }
    } else {
        require(!wanted.is_empty(), Reason::Uncovered)?;
        context.compare([range[1], range[0]], false, BITS, Reason::Uncovered)?;
    }
    require(wanted.len() == partition.points.len(), Reason::Uncovered)?;
    for (&wanted, witness) in wanted.iter().zip(&partition.points) {
        require(witness.points.first() == Some(wanted), Reason::Uncovered)?;
    }
    Ok(Layout { range, stretches })
}
