//! Cutting a range until each piece succeeds.

use super::session::Session;
use crate::numeric::{Attempt, Setback};
use crate::term::Id;
use rug::Float;

/// A piece has a singular point if it still fails after this many cuts, or once its ends share this many bits.
const MAX_DEPTH: u32 = 400;
const MAX_SHARED_BITS: u32 = 48;
const MAX_PIECES: usize = 2000;

/// A piece, with `t = 1` at its start unless it is backward.
#[derive(Clone, Copy)]
pub struct Span {
    pub start: Id,
    pub end: Id,
    pub is_backward: bool,
}

impl Span {
    /// The ends at `t = 1` and at `t = -1`.
    pub fn ends(self) -> [Id; 2] {
        if self.is_backward { [self.end, self.start] } else { [self.start, self.end] }
    }
}

/// The results of `attempt` on pieces between the `stops`, each with its start. Each of the `holes` is at a `t = 1`.
pub fn cut_up<T>(
    session: &mut Session,
    stops: &[Id],
    holes: &[Id],
    mut attempt: impl FnMut(&mut Session, Span) -> Attempt<T>,
) -> Attempt<Vec<(Id, T)>> {
    let mut waiting: Vec<_> = stops.windows(2).rev().map(|pair| (pair[0], pair[1], 0)).collect();
    let mut done = Vec::new();
    while let Some((start, end, depth)) = waiting.pop() {
        let span = Span { start, end, is_backward: !holes.contains(&start) && holes.contains(&end) };
        let outcome = if start != end && holes.contains(&start) && holes.contains(&end) {
            Err(Setback::Wide)
        } else {
            let [a, b] = span.ends();
            session.enter(a, b).and_then(|()| attempt(session, span))
        };
        let (t, places) = match outcome {
            Ok(result) => {
                done.push((start, result));
                continue;
            }
            Err(Setback::Wide) => (Float::new(2), 4),
            Err(Setback::Kink(t)) => (t, session.bits - 4),
            Err(other) => return Err(other),
        };
        let point = place(session, span, &t, places)?;
        let has_room = session.stretch(start, end)?.size() > point.clone().abs() >> MAX_SHARED_BITS;
        let Some(exact) = point.to_rational().filter(|_| has_room && depth < MAX_DEPTH) else {
            return Err(Setback::Beyond(format!("has a singular point near {}", point.to_f64() as f32)));
        };
        if done.len() + waiting.len() >= MAX_PIECES {
            return Err(Setback::Beyond(format!("needs more than {MAX_PIECES} pieces")));
        }
        let cut = session.terms.fraction(&exact);
        waiting.extend([(cut, end, depth + 1), (start, cut, depth + 1)]);
    }
    Ok(done)
}

/// The point at `t`, as a multiple of about `2^-places` times the width of the piece.
fn place(session: &mut Session, span: Span, t: &Float, places: u32) -> Attempt<Float> {
    let [a, b] = span.ends();
    let radius = Float::with_val(2 * session.bits, session.stretch(a, b)?.mean());
    let unit = radius.get_exp().ok_or(Setback::Imprecise)? - places as i32;
    let point = radius.clone() * t + radius + session.model(b)?.mean();
    Ok((point >> unit).round() << unit)
}
