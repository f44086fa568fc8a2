//! `plot lattice`: pairs, and triples with their worst planes seen edge on.

use std::f64::consts::LOG10_2;

use plotters::prelude::*;
use rug::Integer;

use super::canvas::{
    Axis, Backend, COLOURS, Canvas, Chart, Drawn, Picture, decimal, power_of_ten, score, whole,
};
use crate::Result;
use crate::analysis::{SpectralOptions, spectral};
use crate::cli::Console;
use crate::cli::generator_args::GeneratorArgs;
use crate::number::log2;
use crate::run::tuples::{Coverage, Point, Tuples, cross, dot};

/// A window's side in spacings of the widest lines, and of the widest planes.
const LINES_ACROSS: u32 = 20;
const PLANES_ACROSS: u32 = 12;
/// Rounding moves h·u by less than this.
const SAME_PLANE: f64 = 1e-4;
const EDGE: RGBColor = RGBColor(170, 170, 170);

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  modulant plot lattice randu --output randu.png")]
pub(super) struct Args {
    #[command(flatten)]
    generator: GeneratorArgs,
}

pub(super) struct Lattice {
    title: String,
    pairs: Tuples,
    triples: Tuples,
    /// The planes are where h·u is constant modulo 1.
    normal: Vec<Integer>,
    score: f64,
}

pub(super) fn compute(args: &Args, console: &Console) -> Result<Lattice> {
    let generator = args.generator.build()?;
    let recurrence = Tuples::recurrence(&generator)?;
    let m = &recurrence.modulus;
    let dims = Some((recurrence.order() + 1..=3).collect());
    let mut found = spectral(&generator, &SpectralOptions { dims, ..Default::default() }, console)?;
    let planes = found.dimensions.pop().expect("dimension 3 was tested");
    let lines = found.dimensions.pop().map_or_else(|| m.clone().square(), |it| it.nu_squared);
    let side = |nu_squared: Integer, across: u32| match nu_squared.sqrt() {
        nu if nu <= 2 * across => m.clone(),
        nu => m.clone() * across / nu,
    };
    let is_own =
        matches!(generator.summary().kind, "lcg" | "mcg" | "mrg" | "acorn" | "combination");
    Ok(Lattice {
        title: format!(
            "The lattice of {}{}",
            super::label(&generator),
            if is_own { "" } else { " (its equivalent single generator)" }
        ),
        pairs: Tuples::new(&generator, 2, &side(lines, LINES_ACROSS))?,
        triples: Tuples::new(&generator, 3, &side(planes.nu_squared, PLANES_ACROSS))?,
        normal: planes.vector,
        score: planes.score,
    })
}

/// The window's side as a number and the power of ten that it counts, which may be past a double.
fn scientific(tuples: &Tuples) -> (f64, i64) {
    let digits = (log2(tuples.side.numer()) - log2(tuples.side.denom())) * LOG10_2;
    let exponent = if digits > -2.0 { 0.0 } else { digits.floor() };
    (10f64.powf(digits - exponent), exponent as i64)
}

fn describe(tuples: &Tuples, shape: &str) -> String {
    let place = match scientific(tuples) {
        _ if tuples.side == 1 => format!("the unit {shape}"),
        (side, 0) => format!("a corner of side {side:.3}"),
        (side, exponent) => format!("a corner of side {side:.1}×{}", power_of_ten(exponent)),
    };
    match (tuples.coverage, tuples.points.len()) {
        (Coverage::Cycle, count) => format!("the seed's cycle, of length {count}"),
        (Coverage::All, count) => format!("all {count} lattice points in {place}"),
        (Coverage::Sample, count) => format!("{count} of the lattice points in {place}"),
    }
}

fn unit(vector: Point) -> Point {
    vector.map(|x| x / dot(vector, vector).sqrt())
}

/// The least and greatest of a linear form on the unit cube.
fn extent(form: Point) -> (f64, f64) {
    (form.iter().map(|x| x.min(0.0)).sum(), form.iter().map(|x| x.max(0.0)).sum())
}

impl Lattice {
    fn draw_pairs<B: Backend>(&self, canvas: &Canvas<B>) -> Drawn {
        let canvas = canvas.heading("Pairs")?.note(&describe(&self.pairs, "square"))?;
        let (side, exponent) = scientific(&self.pairs);
        let units =
            if exponent == 0 { String::new() } else { format!(" (×{})", power_of_ten(exponent)) };
        let (x, y) = (format!("u₁{units}"), format!("u₂, the next value{units}"));
        let axis = |title| Axis { title, range: 0.0..side, ticks: 6, label: &decimal };
        let mut chart = canvas.chart(axis(&x), axis(&y), false)?;
        dots(&canvas, &mut chart, self.pairs.points.iter().map(|u| (side * u[0], side * u[1])))
    }

    fn draw_triples<B: Backend>(&self, canvas: &Canvas<B>) -> Drawn {
        // With the window as the unit, h·u still rises by 1 from a plane to the next.
        let normal: Point =
            std::array::from_fn(|i| (self.triples.side.clone() * &self.normal[i]).to_f64());
        // Of two directions that favour no axis, one is far from the normal.
        let slanted = [[0.3, 0.5, 0.81], [0.81, -0.5, 0.3]].map(|tilt| cross(unit(normal), tilt));
        let up = unit(slanted[usize::from(dot(slanted[0], slanted[0]) < 0.25)]);
        let seen = |u: Point| (dot(normal, u), dot(up, u));
        let corner = |i: usize| seen(std::array::from_fn(|axis| (i >> axis & 1) as f64));
        let span = |direction: Point| {
            let (low, high) = extent(direction);
            low - 0.03 * (high - low)..high + 0.03 * (high - low)
        };
        let planes = match self.triples.side == 1 {
            true => self.count_planes(normal),
            false => "their worst planes".into(),
        };
        let canvas =
            canvas.heading(&format!("Triples, on {planes} (score {})", score(self.score)))?;
        let canvas = canvas.note(&describe(&self.triples, "cube"))?;
        let mut chart = canvas.chart(
            Axis { title: &self.linear_form(), range: span(normal), ticks: 10, label: &whole },
            Axis {
                title: "along the planes, in sides of the cube",
                range: span(up),
                ticks: 8,
                label: &decimal,
            },
            false,
        )?;
        for (from, axis) in (0..8).flat_map(|from| [1, 2, 4].map(|axis| (from, axis))) {
            if from & axis == 0 {
                canvas.path(&mut chart, EDGE, 1.0, &[corner(from), corner(from | axis)])?;
            }
        }
        dots(&canvas, &mut chart, self.triples.points.iter().map(|&u| seen(u)))
    }

    fn count_planes(&self, normal: Point) -> String {
        let mut planes: Vec<f64> = self.triples.points.iter().map(|&u| dot(normal, u)).collect();
        planes.sort_by(f64::total_cmp);
        planes.dedup_by(|later, earlier| *later - *earlier < SAME_PLANE);
        // A sample can miss a plane that only clips a corner of the cube.
        let gap = planes.windows(2).map(|pair| pair[1] - pair[0]).fold(1.0, f64::min) + SAME_PLANE;
        let (low, high) = extent(normal);
        let has_room = planes.first().is_some_and(|first| first - low > gap)
            || planes.last().is_some_and(|last| high - last > gap);
        let more =
            if has_room && self.triples.coverage == Coverage::Sample { " or more" } else { "" };
        format!("{} plane{}{more}", planes.len(), if planes.len() == 1 { "" } else { "s" })
    }

    fn linear_form(&self) -> String {
        let terms = self.normal.iter().zip(["u₁", "u₂", "u₃"]).filter(|(h, _)| **h != 0);
        let terms = terms.map(|(h, u)| match h.to_i8() {
            Some(1) => u.into(),
            Some(-1) => format!("-{u}"),
            _ => format!("{h} {u}"),
        });
        let form = terms.collect::<Vec<String>>().join(" + ").replace("+ -", "− ");
        if form.chars().count() <= 44 {
            form
        } else {
            "h·u, for the spectral test's vector h".into()
        }
    }
}

fn dots<B: Backend>(
    canvas: &Canvas<B>,
    chart: &mut Chart<'_, B>,
    points: impl ExactSizeIterator<Item = (f64, f64)>,
) -> Drawn {
    let radius = canvas.pixels((50.0 / (points.len() as f64).sqrt()).clamp(1.0, 3.5));
    chart.draw_series(points.map(|point| Circle::new(point, radius, COLOURS[0].filled())))?;
    Ok(())
}

impl Picture for Lattice {
    fn size(&self) -> (u32, u32) {
        (960, 540)
    }

    fn draw<B: Backend>(&self, canvas: Canvas<B>) -> Drawn {
        let (left, right) = canvas.title(&self.title)?.halves();
        self.draw_pairs(&left)?;
        self.draw_triples(&right)
    }
}
