//! Tables of good multipliers: this project's own, and the best of the literature.

use std::sync::LazyLock;

use rug::Integer;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

/// A row of `data/multipliers.csv`.
#[derive(Debug, Deserialize)]
pub(crate) struct Record {
    kind: String,
    #[serde(deserialize_with = "expression")]
    modulus: Integer,
    #[serde(with = "crate::decimal")]
    pub multiplier: Integer,
    /// The last dimension of the search that found it.
    best_to: usize,
    #[serde(rename = "min_score_8")]
    pub score_8: f64,
    #[serde(rename = "min_score_24")]
    pub score_24: f64,
}

/// The best multipliers known for one modulus, from dimension 2 on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Best {
    pub to_8: &'static Record,
    pub to_24: &'static Record,
}

impl Best {
    pub fn multipliers(self) -> [&'static Integer; 2] {
        [&self.to_8.multiplier, &self.to_24.multiplier]
    }
}

/// A row of `data/published-multipliers.csv`.
#[derive(Debug, Deserialize)]
pub(crate) struct Published {
    #[serde(deserialize_with = "expression")]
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

fn expression<'de, D: Deserializer<'de>>(from: D) -> Result<Integer, D::Error> {
    crate::number::expression::integer(&String::deserialize(from)?)
        .map_err(serde::de::Error::custom)
}

pub(crate) fn best(modulus: &Integer, mcg: bool) -> Option<Best> {
    let kind = if mcg { "mcg" } else { "lcg" };
    let rows = RECORDS.iter().filter(|row| row.modulus == *modulus && row.kind == kind);
    let up_to = |dimension| rows.clone().find(|row| row.best_to == dimension);
    Some(Best { to_8: up_to(8)?, to_24: up_to(24)? })
}

pub(crate) fn published() -> &'static [Published] {
    &PUBLISHED
}
