//! Tables of good multipliers: this project's own, and the best of the literature.

use std::sync::LazyLock;

use rug::Integer;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

/// A row of `data/multipliers.csv`.
#[derive(Debug, Deserialize)]
pub(crate) struct Record {
    kind: String,
    #[serde(deserialize_with = "near_power_of_two")]
    modulus: Integer,
    #[serde(with = "crate::decimal")]
    pub multiplier: Integer,
    /// The last dimension of the search that found it.
    best_to: usize,
    #[serde(rename = "min_score_8")]
    pub score_8: f64,
}

/// A row of `data/published-multipliers.csv`.
#[derive(Debug, Deserialize)]
pub(crate) struct Published {
    #[serde(deserialize_with = "near_power_of_two")]
    pub modulus: Integer,
    #[serde(with = "crate::decimal")]
    pub multiplier: Integer,
    pub source: String,
}

static RECORDS: LazyLock<Vec<Record>> =
    LazyLock::new(|| rows(include_str!("../data/multipliers.csv")));
static PUBLISHED: LazyLock<Vec<Published>> =
    LazyLock::new(|| rows(include_str!("../data/published-multipliers.csv")));

fn rows<Row: DeserializeOwned>(table: &str) -> Vec<Row> {
    let rows = csv::Reader::from_reader(table.as_bytes()).into_deserialize();
    rows.collect::<Result<_, _>>().expect("the tables are tested")
}

/// Reads `2^e` or `2^e-k`.
fn near_power_of_two<'de, D: Deserializer<'de>>(from: D) -> Result<Integer, D::Error> {
    let text = String::deserialize(from)?;
    let (power, less) = text.split_once('-').unwrap_or((&text, "0"));
    let exponent = power.strip_prefix("2^").and_then(|exponent| exponent.parse::<u32>().ok());
    let value =
        exponent.zip(less.parse::<u32>().ok()).map(|(e, less)| (Integer::from(1) << e) - less);
    value.ok_or_else(|| serde::de::Error::custom("expected 2^e or 2^e-k"))
}

/// The best multiplier known for dimensions 2 to 8.
pub(crate) fn best(modulus: &Integer, mcg: bool) -> Option<&'static Record> {
    let kind = if mcg { "mcg" } else { "lcg" };
    RECORDS.iter().find(|row| row.modulus == *modulus && row.kind == kind && row.best_to == 8)
}

pub(crate) fn published() -> &'static [Published] {
    &PUBLISHED
}
