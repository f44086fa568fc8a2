//! Running generators: their outputs, statistical tests of them, and source code for them.

mod battery;
mod engine;
mod fraction;
mod output;
mod stream;

pub use battery::{Battery, TestResult};
pub use stream::Stream;
