//! What is known of one function on a piece.

use crate::arithmetic::{Interval, Model};
use crate::meter::{Paid, Precision};

/// Two descriptions of one function of `t` in [-1, 1]. The interval tests domains, and the model is accurate.
#[derive(Clone)]
pub struct Enclosure {
    pub model: Model,
    pub(super) values: Interval,
}

impl Enclosure {
    pub fn of_model(model: Model, bits: &Precision) -> Paid<Self> {
        Ok(Self { values: model.range(bits)?, model })
    }

    /// Without a model, the interval stands in for one.
    pub fn new(model: Option<Model>, values: Interval, bits: &Precision) -> Paid<Self> {
        let model = match model {
            Some(model) => model,
            None => Model::constant(&values, bits)?,
        };
        Ok(Self { model, values })
    }

    pub fn range(&self, bits: &Precision) -> Paid<Interval> {
        Ok(self.values.meet(&self.model.range(bits)?))
    }
}
