//! Figures as SVG and PNG. The font is built in, so nothing is needed of the system.

use numcert_oracle::curves::{Curve, Figure, Role, Tone};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::error::Error;

pub struct Panel {
    pub title: String,
    pub figure: Figure,
}

type Drawn<T> = Result<T, Box<dyn Error>>;

const WIDTH: u32 = 900;
const HEIGHT: u32 = 400;
const FONT: &str = "sans-serif";
/// The bitmap is drawn this many times larger and then halved, which smooths its lines.
const OVERSIZE: u32 = 3;
const MAX_LABEL_CHARACTERS: usize = 56;

/// Okabe and Ito's palette, which survives colour blindness. Its vermilion is kept for bounds.
const FUNCTIONS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(90, 90, 90),
];
const BOUND: RGBColor = RGBColor(213, 94, 0);
const SAMPLE: RGBColor = RGBColor(140, 170, 190);
const CUT: RGBColor = RGBColor(175, 175, 175);
const INK: RGBColor = RGBColor(35, 35, 35);

fn load_font() -> Drawn<()> {
    plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).map_err(|_| "no font".into())
}

pub fn svg(panels: &[Panel]) -> Drawn<Vec<u8>> {
    load_font()?;
    let mut text = String::new();
    let page = SVGBackend::with_string(&mut text, (WIDTH, HEIGHT * panels.len() as u32)).into_drawing_area();
    for (area, panel) in page.split_evenly((panels.len(), 1)).into_iter().zip(panels) {
        draw(&area, panel, 1).map_err(|error| error.to_string())?;
    }
    page.present()?;
    drop(page);
    Ok(text.into_bytes())
}

pub fn png(panels: &[Panel]) -> Drawn<Vec<u8>> {
    load_font()?;
    let (width, height) = (WIDTH * OVERSIZE, HEIGHT * OVERSIZE);
    let (mut large, mut pixels) = (vec![0; (3 * width * height) as usize], Vec::new());
    for panel in panels {
        let area = BitMapBackend::with_buffer(&mut large, (width, height)).into_drawing_area();
        draw(&area, panel, OVERSIZE).map_err(|error| error.to_string())?;
        drop(area);
        let row = 3 * width as usize;
        for rows in large.chunks(2 * row) {
            let mean =
                |at: usize| ([0, 3, row, row + 3].map(|step| u32::from(rows[at + step])).iter().sum::<u32>() / 4) as u8;
            pixels.extend((0..row).step_by(6).flat_map(|at| [at, at + 1, at + 2]).map(mean));
        }
    }
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width / 2, height / 2 * panels.len() as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish()?;
    Ok(bytes)
}

/// What stands beside a label in the legend.
enum Key {
    Line(RGBColor),
    Dot(RGBColor),
}

/// Paler where the sides are closer.
fn shade(tone: Tone) -> (&'static str, RGBColor) {
    let paled = |RGBColor(red, green, blue), depth: f64| {
        let [red, green, blue] =
            [red, green, blue].map(|part| 255 - (f64::from(255 - part) * (0.08 + 0.92 * depth)) as u8);
        RGBColor(red, green, blue)
    };
    match tone {
        Tone::Holds(depth) => ("holds; pale where it is close", paled(FUNCTIONS[0], depth)),
        Tone::Fails(depth) => ("fails", paled(BOUND, 0.5 + depth / 2.0)),
        Tone::Undefined => ("undefined", FUNCTIONS[3]),
        _ => ("a constraint fails", CUT),
    }
}

fn tick(value: &f64) -> String {
    format!("{:.9}", value + 1e-12).trim_end_matches('0').trim_end_matches('.').into()
}

/// Only a whole power gets a label.
fn power_of_ten(exponent: &f64) -> String {
    let whole = exponent.round();
    if (exponent - whole).abs() < 1e-6 { format!("1e{}", whole + 0.0) } else { String::new() }
}

/// The runs of a curve between its gaps, kept within the frame.
fn runs(points: &[(f64, f64)], [low, high]: [f64; 2]) -> impl Iterator<Item = Vec<(f64, f64)>> {
    let runs = points.split(|point| point.1.is_nan()).filter(|run| run.len() > 1);
    runs.map(move |run| run.iter().map(|&(x, y)| (x, y.clamp(low, high))).collect())
}

fn draw<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    Panel { title, figure }: &Panel,
    scale: u32,
) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
    let font = |size: u32| (FONT, size * scale).into_font().color(&INK);
    let ([left, right], [low, high]) = (figure.x.range, figure.y.range);
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(area)
        .margin_top(74 * scale)
        .margin_right(28 * scale)
        .margin_left(8 * scale)
        .margin_bottom(6 * scale)
        .x_label_area_size(44 * scale)
        .y_label_area_size(72 * scale)
        .build_cartesian_2d(left..right, low..high)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_labels(10)
        .y_labels(8)
        .bold_line_style(RGBColor(236, 236, 236).stroke_width(scale))
        .axis_style(INK.stroke_width(scale))
        .set_all_tick_mark_size(4 * scale)
        .label_style(font(15))
        .x_label_formatter(&tick)
        .y_label_formatter(if figure.y.is_logarithmic { &power_of_ten } else { &tick })
        .x_desc(&figure.x.label)
        .y_desc(&figure.y.label)
        .draw()?;
    let (mut legend, mut colours) = (Vec::new(), FUNCTIONS.into_iter().cycle());
    chart.draw_series(figure.tiles.iter().map(|tile| Rectangle::new(tile.corners, shade(tile.tone).1.filled())))?;
    for (label, colour) in [Tone::Holds(1.0), Tone::Fails(1.0), Tone::Undefined, Tone::LetOff].map(shade) {
        if figure.tiles.iter().any(|tile| shade(tile.tone).0 == label) {
            legend.push((label, Key::Dot(colour)));
        }
    }
    let line =
        |points: Vec<(f64, f64)>, colour: RGBColor, width: u32| PathElement::new(points, colour.stroke_width(width));
    for curve in figure.curves.iter().filter(|curve| curve.role == Role::Integrand) {
        for mut run in runs(&curve.points, figure.y.range) {
            run.extend([(run[run.len() - 1].0, 0.0), (run[0].0, 0.0)]);
            chart.draw_series([Polygon::new(run, RGBColor(214, 232, 244))])?;
        }
    }
    chart.draw_series(figure.cuts.iter().map(|&x| line(vec![(x, low), (x, high)], CUT, scale)))?;
    let shows_zero = low < 0.0 && 0.0 < high && figure.tiles.is_empty() && !figure.y.is_logarithmic;
    chart.draw_series(shows_zero.then(|| line(vec![(left, 0.0), (right, 0.0)], CUT, scale)))?;
    let colour = |curve: &Curve| match curve.role {
        Role::Bound => BOUND,
        Role::Samples => SAMPLE,
        _ => colours.next().unwrap_or(INK),
    };
    let coloured: Vec<_> = figure.curves.iter().zip(figure.curves.iter().map(colour)).collect();
    // The main curve goes on top.
    for &(curve, colour) in coloured.iter().rev() {
        if curve.role == Role::Samples {
            let shown = curve.points.iter().filter(|point| (low..=high).contains(&point.1));
            chart.draw_series(shown.map(|&point| Circle::new(point, scale, colour.filled())))?;
            continue;
        }
        for run in runs(&curve.points, figure.y.range) {
            if scale == 1 {
                chart.draw_series([line(run, colour, 2)])?;
            } else {
                // The bitmap's wide paths grow spikes at sharp turns, so each stroke is drawn alone, with a round end.
                chart.draw_series(run.windows(2).map(|pair| line(pair.to_vec(), colour, 2 * scale - 1)))?;
                chart.draw_series(run.iter().map(|&point| Circle::new(point, scale - 1, colour.filled())))?;
            }
        }
    }
    legend.extend(coloured.iter().map(|&(curve, colour)| match curve.role {
        Role::Samples => (curve.label.as_str(), Key::Dot(colour)),
        _ => (curve.label.as_str(), Key::Line(colour)),
    }));
    chart.draw_series(figure.marks.iter().map(|mark| Circle::new(mark.at, 4 * scale, INK.filled())))?;
    legend.extend(figure.marks.iter().map(|mark| (mark.label.as_str(), Key::Dot(INK))));
    legend.push((figure.cuts_label.as_str(), Key::Line(CUT)));

    // The legend stands above the frame, where it hides nothing.
    let at = |x: u32, y: u32| ((x * scale) as i32, (y * scale) as i32);
    let centred = Pos::new(HPos::Left, VPos::Center);
    area.draw(&Text::new(title.as_str(), at(80, 18), font(20).pos(centred)))?;
    let (mut x, mut y) = (80, 44);
    for (label, key) in legend.into_iter().filter(|entry| !entry.0.is_empty()) {
        let label = match label.chars().count() > MAX_LABEL_CHARACTERS {
            true => format!("{label:.0$}...", MAX_LABEL_CHARACTERS - 3),
            false => label.into(),
        };
        let width = area.estimate_text_size(&label, &font(15))?.0 / scale + 48;
        if x + width > WIDTH {
            (x, y) = (80, y + 18);
        }
        match key {
            _ if y > 62 => break,
            Key::Line(colour) => {
                area.draw(&PathElement::new([at(x, y), at(x + 18, y)], colour.stroke_width(2 * scale)))?
            }
            Key::Dot(colour) => area.draw(&Circle::new(at(x + 12, y), 4 * scale, colour.filled()))?,
        }
        area.draw(&Text::new(label, at(x + 24, y), font(15).pos(centred)))?;
        x += width;
    }
    Ok(())
}
