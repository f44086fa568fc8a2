//! `manual`

use crate::cli::{Console, Outcome};

#[derive(Debug, clap::Args)]
pub(crate) struct CompletionsArgs {}

pub(super) fn completions(_: CompletionsArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}

#[derive(Debug, clap::Args)]
pub(crate) struct ManArgs {}

pub(super) fn man(_: ManArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}
