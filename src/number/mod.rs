//! The number layer.

pub(crate) mod binary;
