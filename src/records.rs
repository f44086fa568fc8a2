//! Tables of good multipliers.
