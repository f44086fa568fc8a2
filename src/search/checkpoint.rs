//! The contents of a checkpoint file.

use std::time::Duration;

use rug::Integer;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::report::Tally;
use super::{Request, Search, Standing};
use crate::Result;
use crate::error::{ensure, invalid};

const FORMAT: &str = "modulant-checkpoint";
/// It covers the fields below and the order in which candidates are visited.
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Contents {
    search: Request,
    #[serde(with = "crate::decimal")]
    position: u128,
    milliseconds: u64,
    examined: u64,
    matches: u64,
    /// Each result's multiplier or coefficients. Its scores are computed again.
    #[serde(with = "crate::decimal")]
    results: Vec<Vec<Integer>>,
}

/// Fowler, Noll and Vo's 64-bit FNV-1a of the compact JSON, which catches accidental damage.
fn checksum(contents: &Value) -> String {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", contents.to_string().bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

impl Search {
    pub(crate) fn write_checkpoint(&self, standing: &Standing) -> String {
        let Standing { position, elapsed, tally } = standing;
        let contents = serde_json::json!(Contents {
            search: self.request.clone(),
            position: *position,
            milliseconds: elapsed.as_millis() as u64,
            examined: tally.examined,
            matches: tally.matches,
            results: tally.results.iter().map(|found| found.parameters().to_vec()).collect(),
        });
        let checksum = checksum(&contents);
        let file = serde_json::json!({
            "format": FORMAT, "version": VERSION, "checksum": checksum, "contents": contents
        });
        format!("{file}\n")
    }

    /// The error's message completes the sentence "the checkpoint …".
    pub(crate) fn read_checkpoint(&self, bytes: &[u8]) -> Result<Standing> {
        let damaged = |detail: &dyn std::fmt::Display| {
            invalid!("is damaged, or is not a checkpoint ({detail})")
        };
        let mut file: Value = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        if file["format"] != FORMAT {
            return Err(damaged(&"it does not name the format"));
        }
        ensure!(
            file["version"] == VERSION,
            "has version {}, which needs a newer modulant",
            file["version"]
        );
        if file["checksum"] != checksum(&file["contents"]) {
            return Err(damaged(&"its checksum is wrong"));
        }
        let saved: Contents =
            serde_json::from_value(file["contents"].take()).map_err(|error| damaged(&error))?;
        let differences = self.request.differences(&saved.search);
        ensure!(
            differences.is_empty(),
            "belongs to another search, which differs in {}",
            differences.join(", ")
        );
        if !(self.positions.start..=self.positions.end).contains(&saved.position) {
            return Err(damaged(&"its position is outside the search"));
        }
        let results = saved.results.into_iter().map(|candidate| self.restore(candidate));
        let results =
            results.collect::<Option<_>>().ok_or_else(|| damaged(&"a result is no candidate"))?;
        let mut tally =
            Tally { examined: saved.examined, matches: saved.matches, results, bar: 0.0 };
        tally.settle(&self.request);
        Ok(Standing {
            position: saved.position,
            elapsed: Duration::from_millis(saved.milliseconds),
            tally,
        })
    }
}
