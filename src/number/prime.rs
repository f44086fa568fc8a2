//! Primality: exact below 2^64, Baillie–PSW above.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use rug::integer::IsPrime;
use rug::{Complete, Integer};

use super::{LARGE_BITS, word};
use crate::{Error, Monitor, Result};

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

/// [`is_prime`], with progress for a large number.
pub(super) fn is_prime_watched(n: &Integer, monitor: &dyn Monitor) -> Result<bool> {
    if n.significant_bits() <= LARGE_BITS { Ok(is_prime(n)) } else { baillie_psw(n, monitor) }
}

/// The two halves of the test run side by side, and one that fails stops the other. n is above 3.
pub(super) fn baillie_psw(n: &Integer, monitor: &dyn Monitor) -> Result<bool> {
    if n.is_even() || n.is_perfect_square() {
        return Ok(false);
    }
    let (done, composite) = (AtomicU64::new(0), AtomicBool::new(false));
    let total = 2 * u64::from(n.significant_bits());
    let tick = || match done.fetch_add(1, Relaxed) {
        _ if composite.load(Relaxed) => Err(Error::Interrupted),
        done if done % 32 == 0 => monitor.step("testing primality", done.min(total), total),
        _ => Ok(()),
    };
    let note = |passed: &bool| _ = composite.fetch_or(!passed, Relaxed);
    let (fermat, lucas) = rayon::join(
        || is_strong_to_base_two(n, tick).inspect(note),
        || is_extra_strong_lucas(n, tick).inspect(note),
    );
    Ok(!composite.into_inner() && fermat? && lucas?)
}

/// Splits an even number into its odd part and the count of its twos.
fn odd_part(even: Integer) -> (Integer, u32) {
    even.remove_factor(&2.into())
}

fn is_strong_to_base_two(n: &Integer, tick: impl Fn() -> Result<()>) -> Result<bool> {
    let minus_one = (n - 1u32).complete();
    let (odd, twos) = odd_part(minus_one.clone());
    let mut power = Integer::from(1);
    for bit in (0..odd.significant_bits()).rev() {
        tick()?;
        power = (power.square() << u32::from(odd.get_bit(bit))) % n;
    }
    if power == 1 {
        return Ok(true);
    }
    for _ in 0..twos {
        tick()?;
        if power == minus_one {
            return Ok(true);
        }
        power = power.square() % n;
    }
    Ok(false)
}

/// With Q = 1 and the least P for which P² − 4 has Jacobi symbol −1. n is odd and no square.
fn is_extra_strong_lucas(n: &Integer, tick: impl Fn() -> Result<()>) -> Result<bool> {
    let p = (3u32..).find(|&p| (Integer::from(p).square() - 4u32).jacobi(n) == -1);
    let p = p.expect("a number that is no square has a non-residue");
    let (odd, twos) = odd_part((n + 1u32).complete());
    let (mut term, next) = lucas_pair(p, &odd, n, &tick)?;
    let u_is_zero = (next * 2u32 - &term * p).is_divisible(n);
    if u_is_zero && (term == 2 || (&term + 2u32).complete() == *n) {
        return Ok(true);
    }
    for _ in 1..twos {
        tick()?;
        if term == 0 {
            return Ok(true);
        }
        term = (term.square() - 2u32).modulo(n);
    }
    Ok(false)
}

/// V_i and V_(i+1) modulo n, where V_0 = 2, V_1 = p and V_(i+1) = p·V_i − V_(i−1).
pub(super) fn lucas_pair(
    p: u32,
    index: &Integer,
    n: &Integer,
    tick: impl Fn() -> Result<()>,
) -> Result<(Integer, Integer)> {
    let (mut low, mut high) = (Integer::from(2), Integer::from(p));
    for bit in (0..index.significant_bits()).rev() {
        tick()?;
        let (mixed, doubled) = match index.get_bit(bit) {
            true => (&mut low, &mut high),
            false => (&mut high, &mut low),
        };
        *mixed *= &*doubled;
        *mixed -= p;
        mixed.modulo_mut(n);
        doubled.square_mut();
        *doubled -= 2;
        doubled.modulo_mut(n);
    }
    Ok((low, high))
}
