//! The correlation section.
