//! The period section.
