//! The options that every command takes.

use clap::{Parser, ValueEnum};

use super::commands::Command;

/// Vet a random-number generator exactly, or search for better parameters.
#[derive(Debug, Parser)]
#[command(
    name = "modulant",
    version,
    max_term_width = 80,
    after_help = "Examples:\n  modulant vet -m 2^31-1 -a 16807\n  modulant search -m 2^32"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How to print the result
    #[arg(long, global = true, value_enum, default_value_t, help_heading = "Every command")]
    pub format: Format,
    /// Threads to use; never changes a result [default: all cores]
    #[arg(long, global = true, value_name = "N", help_heading = "Every command")]
    pub threads: Option<usize>,
    /// Show no progress and no warnings
    #[arg(long, short, global = true, help_heading = "Every command")]
    pub quiet: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Csv,
}
