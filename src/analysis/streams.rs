//! The streams section.
