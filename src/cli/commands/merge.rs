//! `merge`: the whole search's report from those of its shards.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::search::print;
use crate::Result;
use crate::cli::{Console, Outcome, Status, table, text};
use crate::error::{ensure, invalid};
use crate::search::{Report, merge};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  modulant search -m 2^32 --shard 0/2 --format json > 0.json
  modulant search -m 2^32 --shard 1/2 --format json > 1.json
  modulant merge 0.json 1.json")]
pub(crate) struct Args {
    /// The JSON reports of the shards, in any order
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Go on if shards are missing or were interrupted, and say that the answer is incomplete
    #[arg(long)]
    partial: bool,
}

pub(super) fn run(args: Args, console: &Console) -> Outcome {
    let parts = args.files.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let report = merge(&parts, args.partial, console)?;
    report.notes.iter().for_each(|note| console.warn(note));
    print(&report, console)?;
    Ok(Status::Done)
}

fn read(path: &Path) -> Result<(String, Report)> {
    #[derive(Deserialize)]
    struct Version {
        schema: u64,
    }
    let (name, json) = (text::printable(&path.display().to_string()), table::read_text(path)?);
    let foreign = |error| {
        invalid!(
            "{name} is foreign or damaged ({error}): give the output of `search --shard I/N --format json`"
        )
    };
    let Version { schema } = serde_json::from_str(&json).map_err(foreign)?;
    ensure!(schema == 1, "{name} has schema {schema}, which needs a newer modulant");
    let report = serde_json::from_str(&json).map_err(foreign)?;
    Ok((name, report))
}
