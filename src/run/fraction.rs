//! Exact products with a fixed fraction, in machine arithmetic.

use rug::Integer;

/// A fraction n/d below 1, with d at most 2^127, by which any 128-bit number can be multiplied
/// without a division (Shoup's method).
#[derive(Debug, Clone, Copy)]
pub(super) struct Fraction {
    numerator: u128,
    denominator: u128,
    /// ⌊2^128 · n/d⌋
    scaled: u128,
}

impl Fraction {
    pub fn new(numerator: &Integer, denominator: &Integer) -> Option<Self> {
        Some(Self {
            numerator: numerator.to_u128()?,
            denominator: denominator.to_u128().filter(|&d| d <= 1 << 127)?,
            scaled: (Integer::from(numerator << 128) / denominator).to_u128()?,
        })
    }

    pub fn reciprocal_of(denominator: &Integer) -> Option<Self> {
        Self::new(Integer::ONE, denominator)
    }

    /// The quotient and remainder of x·n by d. The estimate is short by at most 1, so the remainder
    /// that goes with it is below 2d and is right modulo 2^128.
    #[inline(always)]
    pub fn times(&self, x: u128) -> (u128, u128) {
        let estimate = high_product(x, self.scaled);
        let rest =
            x.wrapping_mul(self.numerator).wrapping_sub(estimate.wrapping_mul(self.denominator));
        match rest.checked_sub(self.denominator) {
            Some(less) => (estimate + 1, less),
            None => (estimate, rest),
        }
    }
}

#[inline(always)]
fn high_product(x: u128, y: u128) -> u128 {
    let halves = |n: u128| (n >> 64, n & u128::from(u64::MAX));
    let ((x_high, x_low), (y_high, y_low)) = (halves(x), halves(y));
    let (carry, middle) = halves(x_high * y_low + ((x_low * y_low) >> 64));
    x_high * y_high + carry + ((x_low * y_high + middle) >> 64)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn products_match_big_integers(n: u128, d: u128, x: u128, shift in 1..128u32) {
            for d in [(d >> shift).max(1), 1 << 127] {
                for (n, x) in [(n % d, x), (d - 1, u128::MAX)] {
                    let (quotient, rest) = Fraction::new(&n.into(), &d.into()).unwrap().times(x);
                    let exact = (Integer::from(n) * x).div_rem(d.into());
                    prop_assert_eq!((quotient.into(), rest.into()), exact);
                }
            }
        }
    }
}
