//! The generator layer.
