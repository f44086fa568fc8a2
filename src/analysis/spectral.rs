//! The spectral section.
