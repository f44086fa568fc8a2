//! Exact analysis and fast search of linear random-number generators.

#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod decimal;
mod error;
mod lattice;
mod monitor;
mod number;
mod records;

pub mod analysis;
pub mod generator;
pub mod moduli;
pub mod run;
pub mod search;

/// The command line. It is public only so that the binary can call it.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use error::{Error, Result};
pub use monitor::{Monitor, Progress, Silent};
pub use rug::{Integer, Rational};
