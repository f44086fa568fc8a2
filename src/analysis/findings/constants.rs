//! Findings about the constants themselves: their size and their factors.

use rug::{Complete, Integer};

use super::slip::Spelled;
use super::wording::abridged;
use super::{Evidence, Finding, Severity, lcgs};
use crate::analysis::{Arithmetic, WRAPPED_STEPS_LOG};

pub(super) fn overflow(evidence: &Evidence) -> Option<Finding> {
    let arithmetic = evidence.arithmetic?;
    let bits = arithmetic.product_bits;
    let Some(word) = arithmetic.word_bits else {
        let wraps_freely = |m: &Integer| m.is_power_of_two();
        let is_at_risk = bits > u64::BITS
            && evidence.generator.recurrence().is_some_and(|it| !wraps_freely(&it.modulus));
        let message = format!("The product needs {bits} bits. {}", overflow_cure(arithmetic));
        return is_at_risk.then(|| Finding::new("overflow", Severity::Note, message));
    };
    let fate = match (arithmetic.wrapped, evidence.lcg()) {
        (Some(orbit), _) => format!(
            "after {} steps from seed {} it falls into a cycle of {}",
            orbit.tail,
            abridged(&evidence.generator.state()[0]),
            orbit.cycle
        ),
        (None, Some(_)) => {
            format!("it is another generator, whose cycle 2^{WRAPPED_STEPS_LOG} steps did not find")
        }
        (None, None) => "it is another generator".to_owned(),
    };
    let message = match bits > word {
        true => format!(
            "The product needs {bits} bits and wraps in {word}: {fate}. {}",
            overflow_cure(arithmetic)
        ),
        false => format!(
            "With the constants as typed the product wraps in {word} bits: {fate}. Reduce them by \
             the modulus."
        ),
    };
    arithmetic.overflows?.then(|| Finding::new("overflow", Severity::Error, message))
}

fn overflow_cure(arithmetic: &Arithmetic) -> String {
    let wider = match arithmetic.product_bits {
        ..=32 => "32-bit",
        33..=64 => "64-bit",
        65..=128 => "128-bit",
        _ => "multiple-precision",
    };
    let other = if arithmetic.schrage.is_some() { ", or by Schrage's method" } else { "" };
    format!("Compute it in {wider} integers{other}; `modulant emit` writes such code.")
}

pub(super) fn shared_factor(evidence: &Evidence) -> Option<Finding> {
    let by_multiplier = lcgs(evidence.generator).iter().find_map(|lcg| {
        let factor = lcg.multiplier.gcd_ref(&lcg.modulus).complete();
        let message = format!(
            "The multiplier shares the factor {} with the modulus, so part of the state dies out. \
             Choose one that shares none.",
            abridged(&factor)
        );
        (factor > 1).then(|| Finding::new("shared-factor", Severity::Error, message))
    });
    by_multiplier.or_else(|| {
        let lcg = evidence.lcg().filter(|lcg| lcg.increment != 0)?;
        let factor = lcg.increment.gcd_ref(&lcg.modulus).complete();
        let message = format!(
            "The increment shares the factor {} with the modulus, so no cycle holds every value. \
             Choose one that shares none, such as 1.",
            abridged(&factor)
        );
        (factor > 1).then(|| Finding::new("shared-factor", Severity::Warning, message))
    })
}

pub(super) fn unreduced(evidence: &Evidence) -> Vec<Finding> {
    let constants = lcgs(evidence.generator).iter().flat_map(|lcg| {
        [
            ("multiplier", &lcg.typed_multiplier, &lcg.multiplier, &lcg.modulus),
            ("increment", &lcg.typed_increment, &lcg.increment, &lcg.modulus),
        ]
    });
    let finding = |(role, typed, reduced, _)| {
        let message = format!(
            "The {role} {} is not below the modulus and acts as {}. Write that, or see whether \
             the modulus is the one meant.",
            abridged(typed),
            abridged(reduced)
        );
        Finding::new("unreduced-constant", Severity::Note, message)
    };
    constants.filter(|(_, typed, _, m)| *typed.as_abs() >= **m).map(finding).collect()
}

/// A few zeros are chance, so this speaks only when there are several and the period is short.
pub(super) fn rounded(evidence: &Evidence) -> Option<Finding> {
    let lcg = evidence.lcg().filter(|_| evidence.standing.is_short)?;
    let constants = [("multiplier", &lcg.typed_multiplier), ("increment", &lcg.typed_increment)];
    let (role, value) = constants.into_iter().find(|&(_, value)| {
        (value.is_divisible_u(1000) || value.is_divisible_2pow(8))
            && Spelled::new(value.clone()).looks_rounded()
    })?;
    let message = format!(
        "The {role} {} ends as if a spreadsheet or a double had rounded it. Copy it again from \
         its source, as text.",
        abridged(value)
    );
    Some(Finding::new("rounded-constant", Severity::Warning, message))
}
