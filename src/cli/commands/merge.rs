//! `merge`

use crate::cli::{Console, Outcome};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(super) fn run(_: Args, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}
