//! Factors, hints, deadlines and certificates.
