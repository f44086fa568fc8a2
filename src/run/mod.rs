//! Running generators: their outputs, statistical tests of them, and source code for them.

mod battery;

pub use battery::{Battery, TestResult};
