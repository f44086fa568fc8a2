//! Primality: exact below 2^64, Baillie–PSW above.

use rug::Integer;
use rug::integer::IsPrime;

use super::word;

/// Exact below 2^64. Above, no composite is known to pass.
pub(crate) fn is_prime(n: &Integer) -> bool {
    // Up to this many rounds GMP runs Baillie–PSW and nothing more.
    const BAILLIE_PSW: u32 = 24;
    match n.to_u64() {
        Some(n) => word::is_prime(n),
        None => *n > 0 && n.is_probably_prime(BAILLIE_PSW) != IsPrime::No,
    }
}

/// Whether both n and (n − 1)/2 are prime.
pub(crate) fn is_safe_prime(n: &Integer) -> bool {
    n.is_odd() && is_prime(&Integer::from(n >> 1)) && is_prime(n)
}
