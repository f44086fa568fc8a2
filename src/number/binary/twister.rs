//! The recurrence of MT19937 (Matsumoto and Nishimura, 1998): its polynomial, period and jumps.

use std::sync::{LazyLock, OnceLock};

use rug::Integer;
use rug::ops::RemRounding;

use super::{SparseRing, bit, is_mersenne_prime, minimal_polynomial};
use crate::{Monitor, Result};

/// The length of a window of successive untempered words, which fixes all later ones.
pub(crate) const TWISTER_WORDS: usize = 624;
const MIDDLE: usize = 397;
/// The oldest word gives only its top bit.
const STATE_BITS: usize = 32 * TWISTER_WORDS - 31;

type Window = [u32; TWISTER_WORDS];

/// Replaces a window with the next, which does not overlap it.
pub(crate) fn twist(window: &mut Window) {
    let mix = |oldest: u32, next: u32| {
        let joined = oldest & 0x8000_0000 | next & 0x7fff_ffff;
        joined >> 1 ^ (joined & 1).wrapping_neg() & 0x9908_b0df
    };
    const WRAP: usize = TWISTER_WORDS - MIDDLE;
    const LAST: usize = TWISTER_WORDS - 1;
    for i in 0..WRAP {
        window[i] = window[i + MIDDLE] ^ mix(window[i], window[i + 1]);
    }
    for i in WRAP..LAST {
        window[i] = window[i - WRAP] ^ mix(window[i], window[i + 1]);
    }
    window[LAST] = window[LAST - WRAP] ^ mix(window[LAST], window[0]);
}

/// The untempered words behind a seed's first 624 values, as in the C++ standard.
pub(crate) fn first_window(seed: u32) -> Window {
    let mut window = [seed; TWISTER_WORDS];
    for i in 1..TWISTER_WORDS {
        let last = window[i - 1];
        window[i] = (last ^ (last >> 30)).wrapping_mul(1_812_433_253).wrapping_add(i as u32);
    }
    twist(&mut window);
    window
}

fn words_from(window: Window) -> impl Iterator<Item = u32> {
    let next = |window: &Window| {
        let mut next = *window;
        twist(&mut next);
        Some(next)
    };
    std::iter::successors(Some(window), next).flatten()
}

/// The minimal polynomial of one bit divides the characteristic polynomial, and is all of it when
/// its degree is the size of the state.
static RING: LazyLock<SparseRing> = LazyLock::new(|| {
    let words = words_from([1; TWISTER_WORDS]).skip(TWISTER_WORDS).take(2 * STATE_BITS);
    SparseRing::new(minimal_polynomial(words.map(|word| word & 1 == 1)))
});

fn maximal_period() -> Integer {
    (Integer::from(1) << STATE_BITS as u32) - 1
}

/// The longest period that the state allows, and whether the polynomial proves that it is reached:
/// an irreducible polynomial of degree d is primitive when 2^d − 1 is prime.
pub(crate) fn twister_period(monitor: &dyn Monitor) -> Result<(Integer, bool)> {
    static PRIMITIVE: OnceLock<bool> = OnceLock::new();
    if let Some(&primitive) = PRIMITIVE.get() {
        return Ok((maximal_period(), primitive));
    }
    let (prime, irreducible) = rayon::join(
        || is_mersenne_prime(STATE_BITS as u32, monitor),
        || RING.is_irreducible_of_prime_degree(monitor),
    );
    let primitive = prime? && irreducible? && RING.degree == STATE_BITS;
    Ok((maximal_period(), *PRIMITIVE.get_or_init(|| primitive)))
}

/// The window `steps` words later, or earlier if negative. The given one must have been through
/// [`twist`], since a seed's oldest word has 31 bits that are outside the recurrence.
pub(crate) fn twister_jump(
    window: &Window,
    steps: &Integer,
    monitor: &dyn Monitor,
) -> Result<Window> {
    let power = RING.x_power(&steps.clone().rem_euc(maximal_period()), "skipping", monitor)?;
    let words: Vec<u32> = words_from(*window).take(STATE_BITS + TWISTER_WORDS).collect();
    let mut later = [0; TWISTER_WORDS];
    for offset in (0..STATE_BITS).filter(|&exponent| bit(&power, exponent)) {
        later.iter_mut().zip(&words[offset..]).for_each(|(sum, word)| *sum ^= word);
    }
    Ok(later)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Silent;

    #[test]
    fn the_polynomial_has_the_published_135_terms_and_is_primitive() {
        assert_eq!((RING.degree, RING.exponents.len()), (19937, 135));
        assert!(twister_period(&Silent).unwrap().1);
    }

    #[test]
    fn a_jump_matches_stepping() {
        let mut window = std::array::from_fn(|i| (i as u32).wrapping_mul(2_654_435_761));
        twist(&mut window);
        for steps in [0, 1, 623, 624, 19_936, 19_937, 100_003] {
            let jumped = twister_jump(&window, &steps.into(), &Silent).unwrap();
            assert!(words_from(window).skip(steps).take(TWISTER_WORDS).eq(jumped), "{steps}");
        }
    }
}
