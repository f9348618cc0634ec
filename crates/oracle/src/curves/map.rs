//! A claim in two variables, as a map of how much room it has.

use super::figure::{Figure, Mark, Tile, Tone, Units, short};
use super::labels::variables;
use crate::boxes::{Height, Landscape, landscape_of};
use crate::clock::Clock;
use numcert_checker::Statement;
use numcert_kernel::term::{Context, Goal};
use rug::Float;

const TILES: [usize; 2] = [120, 48];
/// How much of an infinite range is shown.
const WINDOW: f64 = 10.0;

fn window([low, high]: [f64; 2]) -> [f64; 2] {
    match (low > -1e11, high < 1e11) {
        (true, true) => [low, high],
        (true, false) => [low, low + WINDOW.max(low.abs())],
        (false, true) => [high - WINDOW.max(high.abs()), high],
        (false, false) => [-WINDOW / 2.0, WINDOW / 2.0],
    }
}

fn worst(landscapes: &mut [Landscape], point: &[f64]) -> Option<Height> {
    landscapes.iter_mut().map(|landscape| landscape.height(point)).reduce(|a, b| if b > a { b } else { a })
}

/// `None` unless the item is such a claim, and there is time.
pub fn figure(context: &mut Context, clock: &Clock, statement: &Statement, goal: &Goal) -> Option<Figure> {
    let (Goal::Claim(claim), [across, upward]) = (goal, &variables(statement)[..]) else { return None };
    let each = claim.inequalities.iter().enumerate();
    let mut landscapes: Vec<_> =
        each.map(|(index, each)| landscape_of(context, claim.domain(index), each).ok()).collect::<Option<_>>()?;
    let ranges = [0, 1].map(|variable| landscapes.first().map_or([0.0; 2], |first| window(first.ranges[variable])));
    let real = |value: f64| Float::with_val(64, value);
    let units = [Units::new(across, ranges[0].map(real)), Units::new(upward, ranges[1].map(real))];
    let at = |place: [f64; 2]| {
        [0, 1].map(|axis| ranges[axis][0] + (ranges[axis][1] - ranges[axis][0]) * place[axis] / TILES[axis] as f64)
    };
    let placed = |point: [f64; 2]| (units[0].of(&real(point[0])), units[1].of(&real(point[1])));
    let mut samples = Vec::new();
    for place in (0..TILES[1]).flat_map(|row| (0..TILES[0]).map(move |column| [column as f64, row as f64])) {
        if clock.has_run_out() {
            return None;
        }
        samples.push((place, worst(&mut landscapes, &at(place.map(|index| index + 0.5)))?));
    }
    let excesses = samples
        .iter()
        .filter_map(|&(place, height)| if let Height::Inside(excess) = height { Some((place, excess)) } else { None });
    let largest = excesses
        .clone()
        .map(|(_, excess)| excess.abs())
        .filter(|size| size.is_finite())
        .fold(f64::MIN_POSITIVE, f64::max);
    let tile = |&(place, height): &([f64; 2], Height)| {
        // A root spreads the small margins, which are the ones that matter.
        let depth = |excess: f64| (excess.abs() / largest).cbrt().min(1.0);
        let tone = match height {
            Height::Inside(excess) if excess <= 0.0 => Tone::Holds(depth(excess)),
            Height::Inside(excess) => Tone::Fails(depth(excess)),
            Height::Undefined => Tone::Undefined,
            Height::Outside(_) => Tone::LetOff,
        };
        Tile { corners: [placed(at(place)), placed(at(place.map(|index| index + 1.0)))], tone }
    };
    let mark = |(place, excess): ([f64; 2], f64)| Mark {
        label: format!("least margin sampled: {}", short(&real(-excess), 3)),
        at: placed(at(place.map(|index| index + 0.5))),
    };
    let marks = excesses.max_by(|a, b| a.1.total_cmp(&b.1)).map(mark).into_iter().collect();
    let tiles = samples.iter().map(tile).collect();
    let [x, y] = units.map(|units| units.axis);
    Some(Figure { x, y, curves: Vec::new(), cuts: Vec::new(), cuts_label: String::new(), marks, tiles })
}
