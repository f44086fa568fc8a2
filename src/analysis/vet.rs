//! The vet section.
