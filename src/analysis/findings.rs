//! Findings.

pub(crate) mod wording;
