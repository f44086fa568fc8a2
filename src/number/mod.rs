//! Number theory: primes, factors, orders, Dedekind sums and polynomials modulo an integer.

pub(crate) mod binary;
mod dedekind;
mod factor;
mod modular;
mod poly;
mod prime;
mod word;

pub(crate) use dedekind::dedekind_sum;
pub(crate) use factor::{Factorizer, Factors};
pub(crate) use modular::{abridged, coprime_part, crt, log2, pow_mod};
pub(crate) use poly::PolyRing;
pub(crate) use prime::{is_prime, is_safe_prime};

/// The size limit of any number taken as input.
pub(crate) const MAX_BITS: u32 = 1 << 18;
