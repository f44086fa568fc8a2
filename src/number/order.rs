//! Multiplicative orders, exact or bounded by what could be factored.

use rug::ops::Pow;
use rug::{Complete, Integer};

use super::modular::pow_mod_watched;
use super::{Factorizer, Factors};
use crate::Result;

/// What is known of an order or a period.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Order {
    /// A number that divides it.
    pub multiple_of: Integer,
    /// A number that it divides.
    pub divides: Option<Integer>,
    /// The numbers whose factors would settle it.
    pub unfactored: Vec<Integer>,
    /// The numbers that were taken to be prime.
    pub primes: Vec<Integer>,
}

impl Order {
    pub fn exactly(n: impl Into<Integer>) -> Self {
        let n = n.into();
        Self { multiple_of: n.clone(), divides: Some(n), ..Self::unknown(&[]) }
    }

    pub fn unknown(unfactored: &[Integer]) -> Self {
        let unfactored = unfactored.to_vec();
        Self { multiple_of: 1.into(), divides: None, unfactored, primes: Vec::new() }
    }

    /// Some divisor of the number that has these factors.
    pub fn dividing(exponent: &Factors) -> Self {
        Self { divides: Some(exponent.value()), ..Self::unknown(&exponent.unfactored) }
    }

    /// The order of an element whose N-th power is the identity, from the factors of N.
    /// `is_identity(d)` says whether its (N/d)-th power is, for a divisor d above 1.
    pub fn from_exponent(
        exponent: &Factors,
        is_identity: impl Fn(&Integer) -> Result<bool>,
    ) -> Result<Self> {
        let mut known = Integer::from(1);
        for (q, e) in &exponent.primes {
            let spare = match is_identity(q)? {
                true => least(2, e + 1, |j| Ok(!is_identity(&q.pow(j).complete())?))? - 1,
                false => 0,
            };
            known *= q.pow(e - spare).complete();
        }
        let mut order = Self::exactly(known);
        order.primes = exponent.primes.iter().map(|(q, _)| q.clone()).collect();
        let rest = Integer::product(exponent.unfactored.iter()).complete();
        if rest != 1 && !is_identity(&rest)? {
            order.divides = Some(rest * &order.multiple_of);
            order.unfactored.clone_from(&exponent.unfactored);
        }
        Ok(order)
    }

    /// The order of a unit modulo a prime.
    pub fn modulo_prime(a: &Integer, p: &Integer, factorizer: &Factorizer<'_>) -> Result<Self> {
        let group = (p - 1u32).complete();
        if (a.square_ref().complete() - 1u32).is_divisible(p) {
            return Ok(Self::exactly(if a.is_congruent(Integer::ONE, p) { 1 } else { 2 }));
        }
        let factors = factorizer.factor(&group)?;
        let order = factorizer.timed_if_large(p.significant_bits(), |monitor| {
            let power = |d: &Integer| pow_mod_watched(a, &(&group / d).complete(), p, monitor);
            Self::from_exponent(&factors, |d| Ok(power(d)? == 1))
        })?;
        Ok(order.unwrap_or_else(|| Self::dividing(&factors)).resting_on(p))
    }

    #[must_use]
    pub fn resting_on(mut self, prime: &Integer) -> Self {
        self.primes.push(prime.clone());
        self
    }

    pub fn exact(&self) -> Option<&Integer> {
        self.divides.as_ref().filter(|n| **n == self.multiple_of)
    }

    /// Whether it equals `n`, if the bounds decide that.
    pub fn is(&self, n: &Integer) -> Option<bool> {
        let possible = n.is_divisible(&self.multiple_of)
            && self.divides.as_ref().is_none_or(|bound| bound.is_divisible(n));
        (!possible || self.exact().is_some()).then_some(possible)
    }

    /// The period of several things that run side by side.
    pub fn lcm(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().fold(Self::exactly(1), |mut all, part| {
            all.multiple_of.lcm_mut(&part.multiple_of);
            all.divides = all.divides.zip(part.divides).map(|(a, b)| a.lcm(&b));
            all.unfactored.extend(part.unfactored);
            all.primes.extend(part.primes);
            all
        })
    }
}

/// The least n from `low` up to `high` that passes a monotone test. `high` is taken to pass.
pub(crate) fn least(
    mut low: u32,
    mut high: u32,
    passes: impl Fn(u32) -> Result<bool>,
) -> Result<u32> {
    while low < high {
        let middle = low.midpoint(high);
        if passes(middle)? { high = middle } else { low = middle + 1 }
    }
    Ok(high)
}
