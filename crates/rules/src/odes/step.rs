//! The right side of an equation, measured around a guess on one step.

use numcert_cert_format::evidence::Stride;
use numcert_kernel::arithmetic::{Bound, Model, matrix};
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::meter::List;
use numcert_kernel::piece::{Charts, Enclosure, Hints, Patch, View};
use numcert_kernel::term::{Context, Id, Ode, jacobian, point};

/// One step of an equation, from one time to another.
pub struct Step<'a> {
    pub ode: &'a Ode,
    pub ends: [Id; 2],
    pub stride: &'a Stride,
    pub charts: &'a dyn Charts,
    pub advice: Hints<'a>,
}

/// For each component, `p` and a bound on `|δ|`.
pub struct Guess {
    pub polynomials: List<Model>,
    pub defects: List<Bound>,
}

pub struct Linearised {
    pub(super) guess: Guess,
    /// Of the tube.
    pub(super) radii: List<Bound>,
    /// `J`, row by row.
    pub slopes: List<Model>,
    /// For each component, a bound on `|f|` in the tube.
    pub(super) speeds: List<Bound>,
}

/// Makes the next variable of the patch any function within `distance` of `p`.
fn add_component(view: &mut View, p: &Model, distance: &Bound) -> Checked<()> {
    let bits = view.patch.bits();
    let tube = Enclosure::of_model(p.rounded(bits)?.widened(distance), bits)?;
    view.patch.unknown(tube)?;
    Ok(())
}

/// Models of `functions` times the radius of the step. Success also shows that they are defined.
fn times_radius(view: &mut View, functions: &[Id]) -> Checked<List<Model>> {
    let bits = &view.patch.bits().clone();
    let radius = Model::constant(view.patch.radius(), bits)?;
    let mut models = List::new(bits.meter());
    for &f in functions {
        let term = view.bounded(f)?;
        models.push(view.patch.enclose(term)?.model.mul(&radius, bits)?)?;
    }
    Ok(models)
}

impl<'a> Step<'a> {
    /// A plain piece, unless the step names a time at which the right side is 0/0.
    fn view(&self, context: &'a mut Context, bits: u32) -> Checked<View<'a>> {
        let Some(centre) = &self.stride.centre else {
            return Ok(View::plain(Patch::new(context, self.advice, self.ends, bits)?));
        };
        let centre = point(&mut context.terms, centre, [self.ode.time; 2])?;
        self.charts.around(context, self.advice, self.ends, centre, bits)
    }

    /// The guess, and the size of its defect.
    pub fn guess(&self, context: &'a mut Context) -> Checked<Guess> {
        let mut view = self.view(context, self.stride.bits[0])?;
        let bits = &view.patch.bits().clone();
        let n = self.ode.rates.len();
        let polynomials = matrix::read(&self.stride.solution, n, bits.meter(), |p| Model::guess(p, bits))?;
        for p in polynomials.iter() {
            add_component(&mut view, p, &Bound::ZERO)?;
        }
        let mut defects = List::new(bits.meter());
        for (rate, p) in times_radius(&mut view, &self.ode.rates)?.iter().zip(polynomials.iter()) {
            defects.push(rate.sub(&p.slope(bits)?, bits)?.norm())?;
        }
        Ok(Guess { polynomials, defects })
    }

    /// Tested: `f` and `∂f/∂y` are defined in the whole tube. So `f` is continuous there, and Lipschitz in `y`.
    pub fn linearise(&self, context: &'a mut Context, guess: Guess) -> Checked<Linearised> {
        let n = self.ode.rates.len();
        let radii = matrix::radii(&self.stride.radii, n, context.meter())?;
        let derivatives = jacobian(&mut context.terms, &self.ode.rates, 1..n + 1)?;
        let mut speeds = List::new(context.meter());
        let mut view = self.view(context, self.stride.bits[1])?;
        for (p, radius) in guess.polynomials.iter().zip(radii.iter()) {
            add_component(&mut view, p, radius)?;
        }
        let slopes = times_radius(&mut view, &derivatives)?;
        for rate in times_radius(&mut view, &self.ode.rates)? {
            let speed = rate.norm().over(view.patch.radius().abs().lower());
            speeds.push(speed.ok_or(Reason::Order)?)?;
        }
        Ok(Linearised { guess, radii, slopes, speeds })
    }
}
