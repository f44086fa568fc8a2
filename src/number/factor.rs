//! Factoring against a deadline.

use std::time::Duration;

use rug::Integer;

use super::{is_prime, word};
use crate::{Monitor, Result};

/// A factorisation, as far as it went.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Factors {
    /// Primes and their exponents, ascending.
    pub primes: Vec<(Integer, u32)>,
    /// What is left.
    pub unfactored: Vec<Integer>,
}

/// Factors numbers until one shared deadline.
pub(crate) struct Factorizer<'a> {
    monitor: &'a dyn Monitor,
}

impl<'a> Factorizer<'a> {
    pub fn new(_time: Duration, _hints: &[Integer], monitor: &'a dyn Monitor) -> Self {
        Self { monitor }
    }

    pub fn factor(&self, n: &Integer) -> Result<Factors> {
        self.monitor.step("factoring", 0, 0)?;
        let twos = n.find_one(0).unwrap_or(0);
        let odd = Integer::from(n >> twos);
        let mut factors = Factors::default();
        factors.primes.extend((twos > 0).then(|| (2.into(), twos)));
        if let Some(odd) = odd.to_u64() {
            let mut primes = word::prime_factors(odd);
            primes.sort_unstable();
            let runs = primes.chunk_by(|a, b| a == b);
            factors.primes.extend(runs.map(|run| (run[0].into(), run.len() as u32)));
        } else if is_prime(&odd) {
            factors.primes.push((odd, 1));
        } else {
            factors.unfactored.push(odd);
        }
        Ok(factors)
    }
}
