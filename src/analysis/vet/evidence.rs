//! The results that findings and the verdict are drawn from.

use rug::Integer;

use super::grade::Standing;
use super::{Planes, VetOptions};
use crate::analysis::{
    Allowance, Arithmetic, BinaryReport, Correlation, Estimate, FAIR_SCORE, Modulus, Period,
    Spectral, Strength,
};
use crate::generator::model::{Modular, Reading};
use crate::generator::{Generator, Model, NumberType, Recurrence};
use crate::records;

pub(super) struct Evidence<'a> {
    /// In exact arithmetic.
    pub generator: &'a Generator,
    /// With the program's own arithmetic.
    pub written: &'a Generator,
    pub options: &'a VetOptions,
    pub modulus: Option<&'a Modulus>,
    /// Whether the modulus of every component is known to be prime.
    pub has_prime_moduli: bool,
    pub period: &'a Period,
    pub correlation: Option<&'a Correlation>,
    /// The spectral test with its defaults.
    pub graded: Option<&'a Spectral>,
    /// The spectral test as it was asked for.
    pub requested: Option<&'a Spectral>,
    pub planes: Option<&'a Planes>,
    pub binary: Option<&'a BinaryReport>,
    pub arithmetic: Option<&'a Arithmetic>,
    pub standing: Standing,
    pub estimate: Estimate,
}

impl Evidence<'_> {
    pub fn model(&self) -> Option<&Modular> {
        self.generator.model().modular()
    }

    /// The recurrence, if the outputs are those of a single LCG or MCG.
    pub fn lcg(&self) -> Option<&Recurrence> {
        let single = self.generator.model().congruential().filter(|it| it.components.len() == 1);
        single.map(Modular::recurrence)
    }

    pub fn is_binary(&self) -> bool {
        matches!(self.generator.model(), Model::Binary(_))
    }

    pub fn is_sums(&self) -> bool {
        self.model().is_some_and(|it| it.whole.is_sums())
    }

    /// The base, if the outputs are the digits of the state.
    pub fn base(&self) -> Option<&Integer> {
        if let Reading::Digit(base) = &self.model()?.reading { Some(base) } else { None }
    }

    pub fn has_prime_modulus(&self) -> bool {
        self.modulus.is_some_and(|modulus| modulus.prime)
    }

    /// The records for an LCG's modulus and kind.
    pub fn records(&self) -> Option<records::Best> {
        let lcg = self.lcg()?;
        records::best(&lcg.modulus, lcg.increment == 0 || self.has_prime_modulus())
    }

    /// Whether a condition for the longest period is known to fail.
    pub fn fails(&self, id: &str) -> bool {
        self.period.conditions.iter().any(|it| it.id == id && it.holds == Some(false))
    }

    pub fn overflows(&self) -> bool {
        self.arithmetic.is_some_and(|it| it.overflows == Some(true))
    }

    /// Whether the modulus is the width of a signed type, which is how Java has to write a word.
    pub fn is_bare_signed_word(&self) -> bool {
        match (self.arithmetic.and_then(|it| it.number_type), self.lcg()) {
            (Some(NumberType::Signed(bits)), Some(lcg)) => lcg.modulus == Integer::from(1) << bits,
            _ => false,
        }
    }

    pub fn first_value(&self) -> Integer {
        crate::analysis::arithmetic::first_value(self.written)
    }

    /// Whether the seed's cycle is known to be shorter than another's.
    pub fn has_bad_seed(&self) -> bool {
        let Period { length, longest, .. } = self.period;
        let is_short = |length: &Integer| longest.as_ref().map_or(*length == 1, |it| length < it);
        self.generator.seed().is_some() && length.as_ref().is_some_and(is_short)
    }

    /// Whether the bits that the program returns repeat before the state does.
    pub fn returns_low_bits(&self) -> bool {
        self.period.output_length.is_some() && self.period.output_length < self.period.length
    }

    pub fn is_strong(&self) -> bool {
        self.estimate.strength == Some(Strength::Strong)
    }

    /// Whether an allowance covers the draws that were asked for, or without any is strong.
    pub fn is_served_by(&self, allowance: &Allowance) -> bool {
        match &self.options.draws {
            Some(draws) => allowance.safe_draws >= *draws,
            None => allowance.strength() == Strength::Strong,
        }
    }

    /// Whether the period, full or not, is longer than any run could notice.
    pub fn has_ample_period(&self) -> bool {
        const AMPLE_BITS: u32 = 120;
        let least = self.period.length.as_ref().or(self.period.multiple_of.as_ref());
        least.is_some_and(|length| length.significant_bits() > AMPLE_BITS)
    }

    /// Whether every poor score comes from planes that a float, or a test, can hardly tell apart.
    pub fn has_only_fine_gaps(&self) -> bool {
        let is_fine = |lattice: &Spectral| {
            let mut poor = lattice.dimensions.iter().filter(|it| it.score < FAIR_SCORE);
            poor.all(|it| it.nu_squared.significant_bits() > 2 * f32::MANTISSA_DIGITS)
        };
        self.is_strong() || self.graded.is_some_and(is_fine)
    }

    /// The indices that were graded, if the order is too large for successive ones.
    pub fn tied_lags(&self) -> Option<&[Integer]> {
        self.graded?.dimensions.last()?.indices.as_deref()
    }
}
