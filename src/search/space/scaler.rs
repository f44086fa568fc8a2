//! Many multiplications by one residue, without division.

use rug::{Complete, Integer};

/// Multiplies residues by a fixed one. Shoup's method estimates each quotient, to within one, from
/// the fraction factor/modulus.
#[derive(Debug, Clone, Copy)]
pub(super) enum Scaler {
    WordMask { factor: u64, mask: u64 },
    DoubleMask { factor: u128, mask: u128 },
    HalfWord { fraction: u64, modulus: u64 },
    Word { factor: u64, fraction: u64, modulus: u64 },
    Double { factor: u128, fraction: u128, modulus: u128 },
}

impl Scaler {
    /// The modulus is at most 2^128, and the factor is below it.
    pub fn new(factor: &Integer, modulus: &Integer) -> Self {
        let fraction = |bits: u32| ((factor << bits).complete() / modulus).to_u128_wrapping();
        let (factor, low) = (factor.to_u128_wrapping(), modulus.to_u128_wrapping());
        if modulus.is_power_of_two() && modulus.significant_bits() <= 65 {
            Self::WordMask { factor: factor as u64, mask: (low - 1) as u64 }
        } else if modulus.is_power_of_two() {
            Self::DoubleMask { factor, mask: low.wrapping_sub(1) }
        } else if let Some(modulus) = modulus.to_u32() {
            Self::HalfWord { fraction: fraction(64) as u64 + 1, modulus: modulus.into() }
        } else if let Some(modulus) = modulus.to_u64() {
            Self::Word { factor: factor as u64, fraction: fraction(64) as u64, modulus }
        } else {
            Self::Double { factor, fraction: fraction(128), modulus: low }
        }
    }

    #[inline(always)]
    pub fn apply(&self, x: u128) -> u128 {
        match *self {
            Self::WordMask { factor, mask } => (factor.wrapping_mul(x as u64) & mask).into(),
            Self::DoubleMask { factor, mask } => factor.wrapping_mul(x) & mask,
            // The fraction is too large by at most 2^−64, and x·modulus is below 2^64. So the
            // fractional part of the product, times the modulus, rounds down to the residue.
            Self::HalfWord { fraction, modulus } => {
                (u128::from(fraction.wrapping_mul(x as u64)) * u128::from(modulus)) >> 64
            }
            Self::Word { factor, fraction, modulus } => {
                let (x, modulus) = (u128::from(x as u64), u128::from(modulus));
                let quotient = (u128::from(fraction) * x) >> 64;
                let rest = u128::from(factor) * x - quotient * modulus;
                std::hint::select_unpredictable(rest < modulus, rest, rest.wrapping_sub(modulus))
            }
            Self::Double { factor, fraction, modulus } => {
                let (product, taken) = (widen(factor, x), widen(widen(fraction, x).0, modulus));
                let (rest, borrow) = product.1.overflowing_sub(taken.1);
                let reduced = (product.0 - taken.0 == u128::from(borrow)) & (rest < modulus);
                std::hint::select_unpredictable(reduced, rest, rest.wrapping_sub(modulus))
            }
        }
    }

    /// Appends the product with each of `values`.
    pub fn extend(self, values: &[u128], products: &mut Vec<u128>) {
        // Naming the variant again inside each loop keeps the choice out of it.
        macro_rules! loop_for_each {
            ($($variant:ident $fields:tt),*) => {
                match self {
                    $(Self::$variant $fields => {
                        products.extend(values.iter().map(move |&x| Self::$variant $fields.apply(x)));
                    })*
                }
            };
        }
        loop_for_each! {
            WordMask { factor, mask },
            DoubleMask { factor, mask },
            HalfWord { fraction, modulus },
            Word { factor, fraction, modulus },
            Double { factor, fraction, modulus }
        }
    }
}

/// The high and low halves of a product.
#[inline(always)]
fn widen(a: u128, b: u128) -> (u128, u128) {
    let halves = |x: u128| (x >> 64, u128::from(x as u64));
    let ((a1, a0), (b1, b0)) = (halves(a), halves(b));
    let first = a1 * b0 + ((a0 * b0) >> 64);
    let second = a0 * b1 + halves(first).1;
    (a1 * b1 + (first >> 64) + (second >> 64), a.wrapping_mul(b))
}

/// (a + b) mod m for reduced a and b.
#[inline(always)]
pub(super) fn add_mod(a: u128, b: u128, modulus: u128) -> u128 {
    let (difference, borrow) = a.overflowing_sub(modulus - b);
    std::hint::select_unpredictable(borrow, difference.wrapping_add(modulus), difference)
}
