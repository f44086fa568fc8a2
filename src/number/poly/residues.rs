//! The coefficients of polynomials: residues that fit a word, and residues of any size.
//!
//! Long products go through one integer product (Kronecker substitution), which GMP makes fast.

use rug::integer::Order::Lsf;
use rug::{Complete, Integer};

/// The integers modulo m. The default value is zero.
pub(super) trait Residues {
    type Value: Clone + Default + PartialEq;
    fn modulus(&self) -> Integer;
    fn value(&self, n: &Integer) -> Self::Value;
    fn integer(&self, value: &Self::Value) -> Integer;
    /// `sum ← sum + a·b`.
    fn add_product(&self, sum: &mut Self::Value, a: &Self::Value, b: &Self::Value);
    /// `sum ← sum + Σ a_i·b_i`.
    fn add_dot(&self, sum: &mut Self::Value, a: &[Self::Value], b: &[Self::Value]) {
        a.iter().zip(b).for_each(|(a, b)| self.add_product(sum, a, b));
    }
    /// The product of two polynomials, neither of them empty.
    fn product(&self, a: &[Self::Value], b: &[Self::Value]) -> Vec<Self::Value>;
}

/// Multiplies two packed polynomials, by the faster squaring when they are the same.
fn packed_product<T>(a: &[T], b: &[T], pack: impl Fn(&[T]) -> Vec<u64>) -> Vec<u64> {
    let packed = |values| Integer::from_digits(&pack(values), Lsf);
    if std::ptr::eq(a, b) { packed(a).square() } else { packed(a) * packed(b) }.to_digits(Lsf)
}

/// The bits that a coefficient of the product needs before it is reduced.
fn slot_bits(modulus_bits: u32, terms: usize) -> usize {
    (2 * modulus_bits + terms.ilog2() + 1) as usize
}

#[derive(Debug, Clone)]
pub(super) struct Word(pub u64);

impl Word {
    /// Below this length the schoolbook product is the faster.
    const KRONECKER_FROM: usize = 24;

    fn reduce(&self, n: u128) -> u64 {
        u64::try_from(n).map_or_else(|_| (n % u128::from(self.0)) as u64, |n| n % self.0)
    }

    fn dot<'a>(&self, start: u64, terms: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        self.reduce(terms.fold(u128::from(start), |sum, (&a, &b)| {
            let term = u128::from(a) * u128::from(b);
            sum.checked_add(term).unwrap_or_else(|| u128::from(self.reduce(sum)) + term)
        }))
    }

    fn schoolbook(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let coefficient = |degree: usize| {
            let first = (degree + 1).saturating_sub(b.len());
            self.dot(0, a[first..].iter().zip(b[..=degree - first].iter().rev()))
        };
        (0..a.len() + b.len() - 1).map(coefficient).collect()
    }

    fn kronecker(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let slot = slot_bits(self.0.ilog2() + 1, a.len().min(b.len()));
        let mut limbs = packed_product(a, b, |values| {
            let mut limbs = vec![0; values.len() * slot / 64 + 2];
            for (i, &value) in values.iter().enumerate() {
                let shifted = u128::from(value) << (i * slot % 64);
                limbs[i * slot / 64] |= shifted as u64;
                limbs[i * slot / 64 + 1] |= (shifted >> 64) as u64;
            }
            limbs
        });
        let length = a.len() + b.len() - 1;
        limbs.resize(length * slot / 64 + 2, 0);
        let bits = |start: usize, count: usize| {
            let pair = u128::from(limbs[start / 64]) | u128::from(limbs[start / 64 + 1]) << 64;
            (pair >> (start % 64)) & ((1 << count.min(64)) - 1)
        };
        let coefficient = |i: usize| {
            (0..slot.div_ceil(64)).rev().fold(0u128, |high, word| {
                let high = if high >> 64 == 0 { high } else { self.reduce(high).into() };
                high << 64 | bits(i * slot + 64 * word, slot - 64 * word)
            })
        };
        (0..length).map(|i| self.reduce(coefficient(i))).collect()
    }
}

impl Residues for Word {
    type Value = u64;

    fn modulus(&self) -> Integer {
        self.0.into()
    }

    fn value(&self, n: &Integer) -> u64 {
        n.to_u64()
            .map_or_else(|| n.clone().modulo(&self.modulus()).to_u64_wrapping(), |n| n % self.0)
    }

    fn integer(&self, value: &u64) -> Integer {
        (*value).into()
    }

    fn add_product(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum = self.reduce(u128::from(*sum) + u128::from(*a) * u128::from(*b));
    }

    fn add_dot(&self, sum: &mut u64, a: &[u64], b: &[u64]) {
        *sum = self.dot(*sum, a.iter().zip(b));
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if a.len().min(b.len()) < Self::KRONECKER_FROM {
            self.schoolbook(a, b)
        } else {
            self.kronecker(a, b)
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Big(pub Integer);

impl Residues for Big {
    type Value = Integer;

    fn modulus(&self) -> Integer {
        self.0.clone()
    }

    fn value(&self, n: &Integer) -> Integer {
        n.modulo_ref(&self.0).complete()
    }

    fn integer(&self, value: &Integer) -> Integer {
        value.clone()
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        *sum += a * b;
        *sum %= &self.0;
    }

    fn product(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let slot = slot_bits(self.0.significant_bits(), a.len().min(b.len())).div_ceil(64);
        let mut limbs = packed_product(a, b, |values| {
            let mut limbs = vec![0; values.len() * slot];
            for (value, place) in values.iter().zip(limbs.chunks_mut(slot)) {
                value.write_digits(place, Lsf);
            }
            limbs
        });
        limbs.resize((a.len() + b.len() - 1) * slot, 0);
        limbs.chunks(slot).map(|place| Integer::from_digits(place, Lsf) % &self.0).collect()
    }
}
