//! The findings section.
