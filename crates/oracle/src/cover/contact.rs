//! Cuts for sides that all but touch, to a high order. The margin then spans more sizes than one model can resolve.

use crate::numeric::real::Real;
use crate::survey::functions::Survey;
use crate::survey::region::{Region, shortened};
use numcert_kernel::term::Context;
use rug::Float;

/// The halvings of the distance from one sample to the next.
const STRIDE: u32 = 2;
const MAX_HALVINGS: u32 = 64;
/// The margin beside an ordinary peak has the order 2, and the squares take that in their stride.
const HIGH_ORDER: f64 = 2.5;
/// How many bits the margin may fall across one piece.
const FALL_PER_PIECE: f64 = 20.0;

/// Cuts that close in on `peak`, in rising order. There are none unless the margin falls steeply toward it.
pub fn cuts_toward_contact(context: &mut Context, survey: &Survey, region: &Region, peak: &Float) -> Vec<Float> {
    let mut cuts = Vec::new();
    for direction in [-1, 1] {
        let (mut at_last_cut, mut previous) = (None, f64::INFINITY);
        for halvings in (STRIDE..MAX_HALVINGS).step_by(STRIDE as usize) {
            let offset: Float = (region.width() >> halvings) * direction;
            let x = shortened(&(offset.clone() + peak), &(offset.abs() / 8));
            if x <= region.inner[0] || x >= region.inner[1] {
                continue;
            }
            let Some(margin) = margin_level(context, survey, &x) else { break };
            if previous - margin < HIGH_ORDER * f64::from(STRIDE) {
                break;
            } else if *at_last_cut.get_or_insert(margin) - margin > FALL_PER_PIECE {
                at_last_cut = Some(margin);
                cuts.push(x);
            }
            previous = margin;
        }
    }
    cuts.sort_by(Float::total_cmp);
    cuts
}

/// The level of the least distance of a function below 0, if all are seen to be below it.
fn margin_level(context: &mut Context, survey: &Survey, x: &Float) -> Option<f64> {
    let samples = survey.program.resolve(context, &survey.functions, std::slice::from_ref(x), x.prec());
    let is_below = samples.iter().all(|sample| sample.value < 0 && !sample.is_lost());
    samples.iter().map(|sample| sample.value.level()).reduce(f64::min).filter(|_| is_below)
}
