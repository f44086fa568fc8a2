//! `analysis`

use crate::cli::{Console, Outcome};

#[derive(Debug, clap::Args)]
pub(crate) struct VetArgs {}

pub(super) fn vet(_: VetArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}

#[derive(Debug, clap::Args)]
pub(crate) struct PeriodArgs {}

pub(super) fn period(_: PeriodArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}

#[derive(Debug, clap::Args)]
pub(crate) struct SpectralArgs {}

pub(super) fn spectral(_: SpectralArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}

#[derive(Debug, clap::Args)]
pub(crate) struct CorrelationArgs {}

pub(super) fn correlation(_: CorrelationArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}

#[derive(Debug, clap::Args)]
pub(crate) struct CombineArgs {}

pub(super) fn combine(_: CombineArgs, _: &Console) -> Outcome {
    Err(crate::error::invalid!("not built yet").into())
}
