//! The figures of some items, as plain values.

use crate::errors;
use crate::interrupt::searching;
use numcert_checker::Claims;
use numcert_oracle::curves::{Axis, Curve, Figure, Role, Tile, Tone};
use pyo3::prelude::*;

type Point = (f64, f64);
/// The label, the least and the greatest value, and whether they are powers of ten.
type AxisFields = (String, f64, f64, bool);

#[derive(IntoPyObject)]
pub struct FigureFields {
    x: AxisFields,
    y: AxisFields,
    /// The label, the role and the points.
    curves: Vec<(String, &'static str, Vec<Point>)>,
    marks: Vec<(String, Point)>,
    cuts: Vec<f64>,
    cuts_label: String,
    /// Two corners, the tone and its depth.
    tiles: Vec<(Point, Point, &'static str, f64)>,
}

/// The name, the verdict, and the figures.
type Item = (String, &'static str, Vec<FigureFields>);

fn fields(figure: Figure) -> FigureFields {
    let axis = |axis: Axis| (axis.label, axis.range[0], axis.range[1], axis.is_logarithmic);
    let curve = |curve: Curve| {
        let role = match curve.role {
            Role::Integrand => "integrand",
            Role::Bound => "bound",
            Role::Samples => "samples",
            _ => "function",
        };
        (curve.label, role, curve.points)
    };
    let tile = |tile: Tile| {
        let (tone, depth) = match tile.tone {
            Tone::Holds(depth) => ("holds", depth),
            Tone::Fails(depth) => ("fails", depth),
            Tone::Undefined => ("undefined", 1.0),
            _ => ("let off", 1.0),
        };
        (tile.corners[0], tile.corners[1], tone, depth)
    };
    FigureFields {
        x: axis(figure.x),
        y: axis(figure.y),
        curves: figure.curves.into_iter().map(curve).collect(),
        marks: figure.marks.into_iter().map(|mark| (mark.label, mark.at)).collect(),
        cuts: figure.cuts,
        cuts_label: figure.cuts_label,
        tiles: figure.tiles.into_iter().map(tile).collect(),
    }
}

#[pyfunction]
pub fn figures(
    py: Python<'_>,
    claims: String,
    items: Vec<String>,
    certificate: Option<Vec<u8>>,
    timeout: f64,
) -> PyResult<Vec<Item>> {
    let found = searching(py, timeout, move |mut options| {
        options.items = items;
        options.earlier = certificate.map(Into::into);
        let run = numcert_oracle::prove(Claims::parse(&claims)?, &options);
        let items = run.answers().iter().map(|answer| {
            let figures = answer.figures(&options).into_iter().map(fields).collect();
            (answer.outcome().statement().name().into(), answer.outcome().verdict(), figures)
        });
        Ok(items.collect())
    });
    found?.map_err(errors::from_syntax)
}
