//! `plot`: pictures, with one module for each.

mod canvas;
mod correlation;
mod lattice;
mod scores;
mod spectral;

use std::path::PathBuf;

use serde_json::json;

use crate::cli::args::Format;
use crate::cli::files::write_atomically;
use crate::cli::{Console, Outcome, Status, export, table, text};
use crate::error::{ensure, invalid};
use crate::generator::{Definition, Generator};
use crate::{Integer, Result};
use canvas::{Kind, Picture};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  modulant plot lattice randu --output randu.png\n  \
    modulant plot spectral randu minstd-rand mmix --output scores.svg")]
pub(crate) struct Args {
    #[command(subcommand)]
    plot: Plot,
    /// The file to write, ending in .svg or .png (required)
    #[arg(long, short, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Debug, clap::Subcommand)]
enum Plot {
    /// Successive pairs, and triples seen along their worst planes
    Lattice(lattice::Args),
    /// Score by dimension, for one generator or several
    Spectral(spectral::Args),
    /// Serial correlation by lag
    Correlation(correlation::Args),
    /// How the multipliers of a modulus score, with yours marked
    Scores(scores::Args),
}

pub(super) fn run(args: Args, console: &Console) -> Outcome {
    let path = args.output.ok_or_else(|| invalid!("add --output FILE.svg or --output FILE.png"))?;
    let name = table::file_name(&path);
    let kind = match path.extension().map(|ending| ending.to_ascii_lowercase()) {
        Some(ending) if ending == "svg" => Kind::Svg,
        Some(ending) if ending == "png" => Kind::Png,
        _ => return Err(invalid!("cannot tell how to write {name}: end it in .svg or .png").into()),
    };
    ensure!(
        path.parent().is_none_or(|folder| folder.as_os_str().is_empty() || folder.is_dir()),
        "cannot write {name}: make its folder first"
    );
    let bytes = match args.plot {
        Plot::Lattice(args) => lattice::compute(&args, console)?.encode(kind),
        Plot::Spectral(args) => spectral::compute(&args, console)?.encode(kind),
        Plot::Correlation(args) => correlation::compute(&args, console)?.encode(kind),
        Plot::Scores(args) => scores::compute(&args, console)?.encode(kind),
    }?;
    write_atomically(&path, &bytes)
        .map_err(|error| invalid!("cannot write {name}: {}", error.kind()))?;
    match console.format {
        Format::Text => console.print(&format!("Wrote {name}\n"))?,
        Format::Json => export::json(console.out(), &json!({"output": path.to_string_lossy()}))?,
        Format::Csv => export::csv(console.out(), &["output"], [[export::csv_text(&name)]])?,
    }
    Ok(Status::Done)
}

/// A generator's name, or its parameters, short enough for a title.
fn label(generator: &Generator) -> String {
    let number = |n: &Integer| text::clip(&text::expression(n), 22);
    match (generator.name(), generator.definition(), generator.recurrence()) {
        (Some(name), ..) => text::clip(&text::printable(name), 40),
        (_, Definition::Lcg(lcg), _) => {
            let increment =
                (lcg.increment != 0).then(|| format!(", c = {}", number(&lcg.increment)));
            let (m, a) = (number(&lcg.modulus), number(&lcg.multiplier));
            format!("m = {m}, a = {a}{}", increment.unwrap_or_default())
        }
        (.., Some(it)) => {
            let first: Vec<String> = it.coefficients.iter().take(3).map(number).collect();
            let more = if it.order() > first.len() { ", …" } else { "" };
            let kind = generator.summary().kind;
            format!("{kind}, m = {}, a = {}{more}", number(&it.modulus), first.join(", "))
        }
        _ => generator.summary().kind.into(),
    }
}

/// Names the generator in an error, since a plot may have several.
fn about<T>(generator: &Generator, result: Result<T>) -> Result<T> {
    result.map_err(|error| match error {
        crate::Error::Interrupted => error,
        _ => invalid!("{}: {error}", label(generator)),
    })
}
