//! MT19937, which is linear over GF(2) and has no recurrence on its output values.

use rug::Integer;

use super::Recurrence;
use super::family::{Definition, Family};
use crate::error::ensure;
use crate::number::abridged;
use crate::number::binary::{TWISTER_WORDS, first_window, twister_jump};
use crate::{Error, Monitor, Result};

/// The 624 untempered words that end with that of value `steps`, oldest first.
pub(super) fn words_after(
    seed: &Integer,
    steps: &Integer,
    monitor: &dyn Monitor,
) -> Result<Vec<Integer>> {
    let offset = steps.clone() - TWISTER_WORDS;
    let window = twister_jump(&first_window(seed.to_u32_wrapping()), &offset, monitor)?;
    Ok(window.map(Integer::from).to_vec())
}

#[derive(Debug, Clone)]
pub(super) struct Twister;

impl Family for Twister {
    fn kind(&self) -> &'static str {
        "mt19937"
    }

    fn definition(&self) -> Definition<'_> {
        Definition::Mt19937
    }

    fn recurrence(&self) -> Option<&Recurrence> {
        None
    }

    fn formula(&self) -> Vec<String> {
        vec!["x[n] = x[n-227] xor twist(x[n-624], x[n-623]), tempered".to_owned()]
    }

    fn state_from(&self, seed: &[Integer]) -> Result<Vec<Integer>> {
        ensure!(seed.len() == 1, "the seed has {} values: give one", seed.len());
        ensure!(
            seed[0].to_u32().is_some(),
            "the seed {} does not fit MT19937's 32 bits: give 0 to 4294967295",
            abridged(&seed[0])
        );
        Ok(seed.to_vec())
    }

    fn advance(&self, _: &[Integer], _: &Integer, _: &dyn Monitor) -> Result<Vec<Integer>> {
        Err(Error::NotApplicable(
            "MT19937's later states have no seed of their own: to start further on, use \
             `generate mt19937 --skip N`"
                .to_owned(),
        ))
    }
}
