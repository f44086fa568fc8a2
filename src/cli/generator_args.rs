//! generator_args
