//! Whether a recurrence's polynomial is primitive, for many recurrences with one modulus.

use rug::{Complete, Integer};

use super::poly::Frobenius;
use super::{Factorizer, abridged, pow_mod};
use crate::error::invalid;
use crate::{Result, Silent};

/// The test of Alanen and Knuth, with p^k − 1 factored once.
#[derive(Debug, Clone)]
pub(crate) struct PrimitivityTest {
    prime: Integer,
    order: usize,
    /// (p − 1)/q for each prime q of p − 1.
    norm_exponents: Vec<Integer>,
    /// The other primes of p^k − 1.
    other_primes: Vec<Integer>,
}

impl PrimitivityTest {
    /// Fails if p^k − 1 cannot be factored in time.
    pub fn new(prime: &Integer, order: usize, factorizer: &Factorizer<'_>) -> Result<Self> {
        let factors = factorizer.factor_power_less_one(prime, order)?;
        if let Some(rest) = factors.unfactored.first() {
            return Err(invalid!(
                "primitivity needs the primes of {}^{order} - 1, and its factor {} was not split \
                 in time: raise --factor-time, give --factors, or take a modulus from `modulant \
                 moduli --order {order}`",
                abridged(prime),
                abridged(rest)
            ));
        }
        let group = (prime - 1u32).complete();
        let primes = factors.primes.into_iter().map(|(q, _)| q);
        let (own, other_primes): (Vec<_>, _) = primes.partition(|q| group.is_divisible(q));
        let norm_exponents = own.into_iter().map(|q| &group / q).collect();
        Ok(Self { prime: prime.clone(), order, norm_exponents, other_primes })
    }

    /// Whether x^k − a_1·x^(k−1) − … − a_k is primitive.
    pub fn holds(&self, coefficients: &[Integer]) -> bool {
        coefficients.len() == self.order && self.decide(coefficients) == Ok(true)
    }

    fn decide(&self, coefficients: &[Integer]) -> Result<bool> {
        let (p, last) = (&self.prime, &coefficients[self.order - 1]);
        let norm = if self.order % 2 == 1 { last.clone() } else { -last.clone() };
        if norm.is_divisible(p) || self.norm_exponents.iter().any(|e| pow_mod(&norm, e, p) == 1) {
            return Ok(false);
        }
        let frobenius = Frobenius::new(p, &super::poly::characteristic(p, coefficients), &Silent)?;
        if !frobenius.is_irreducible()? {
            return Ok(false);
        }
        for q in &self.other_primes {
            if frobenius.x_is_power(self.order, q)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
