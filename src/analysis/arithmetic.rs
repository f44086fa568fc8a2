//! The arithmetic section.
