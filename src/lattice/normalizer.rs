//! Turning a squared length into a score.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use rug::Integer;
use serde::{Deserialize, Serialize};

use crate::error::invalid;
use crate::{Error, Result};

/// What stands in for Hermite's constant above dimension 8.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Normalizer {
    /// Rogers's upper bound, as in Sakamoto and Morito. No score passes 1.
    #[default]
    Rogers,
    /// The densest lattice known.
    BestLattice,
    /// The laminated lattice.
    Laminated,
    /// Cohn and Elkies's upper bound, which is tighter than Rogers's but stops at dimension 36.
    CohnElkies,
}

/// The t-th powers of Hermite's constants for t = 1..=8 (Korkine, Zolotareff and Blichfeldt).
const HERMITE_POWERS: [f64; 8] = [1.0, 4.0 / 3.0, 2.0, 4.0, 8.0, 64.0 / 3.0, 64.0, 256.0];

/// For each normalizer, in the order of their declaration, its values from dimension 9 on.
static TABLE: LazyLock<[Vec<f64>; 4]> = LazyLock::new(|| {
    let lines = include_str!("../../data/hermite.csv").lines();
    let rows = lines.filter(|line| !line.starts_with('#')).skip(1);
    [1, 2, 3, 4]
        .map(|i| rows.clone().map_while(|row| row.split(',').nth(i)?.parse().ok()).collect())
});

impl Normalizer {
    const ALL: [Self; 4] = [Self::Rogers, Self::BestLattice, Self::Laminated, Self::CohnElkies];

    fn name(self) -> &'static str {
        match self {
            Self::Rogers => "rogers",
            Self::BestLattice => "best-lattice",
            Self::Laminated => "laminated",
            Self::CohnElkies => "cohn-elkies",
        }
    }

    /// Hermite's constant in dimension `t` >= 1, or its stand-in.
    pub(crate) fn gamma(self, t: usize) -> Result<f64> {
        if let Some(power) = HERMITE_POWERS.get(t - 1) {
            return Ok(power.powf(1.0 / t as f64));
        }
        let column = &TABLE[self as usize];
        column.get(t - 1 - HERMITE_POWERS.len()).copied().ok_or_else(|| {
            invalid!(
                "the {self} normalizer stops at dimension {}, short of {t}: \
                 ask for fewer dimensions or another normalizer",
                HERMITE_POWERS.len() + column.len()
            )
        })
    }
}

impl fmt::Display for Normalizer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Normalizer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_ascii_lowercase().replace('_', "-");
        Self::ALL.into_iter().find(|normalizer| normalizer.name() == name).ok_or_else(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            invalid!("{text:?} is not a normalizer: give one of {names}")
        })
    }
}

/// The squared length that scores 1, γ_t·D^(2/t), as `fraction`·2^`exponent` since it may be huge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Unit {
    fraction: f64,
    exponent: i64,
}

impl Unit {
    pub fn new(normalizer: Normalizer, t: usize, determinant: &Integer) -> Result<Self> {
        let (fraction, exponent) = determinant.to_f64_exp();
        let (whole, part) = (2 * exponent as usize / t, 2 * exponent as usize % t);
        let root = (fraction * fraction * (part as f64).exp2()).powf(1.0 / t as f64);
        Ok(Self { fraction: normalizer.gamma(t)? * root, exponent: whole as i64 })
    }

    /// The length that scores 1.
    pub fn length(self) -> f64 {
        self.fraction.sqrt() * (self.exponent as f64 / 2.0).exp2()
    }

    /// The score of a squared length. It never falls as the length grows.
    pub fn score(self, norm: &Integer) -> f64 {
        let (fraction, exponent) = norm.to_f64_exp();
        let excess = i64::from(exponent) - self.exponent;
        let ratio = fraction * (1 + (excess & 1)) as f64 / self.fraction;
        ratio.sqrt() * 2f64.powi((excess >> 1) as i32)
    }
}
