//! The tables of records in data/.
#![cfg(feature = "cli")]

pub mod common;

use std::collections::HashMap;

use common::json;

type Row = HashMap<String, String>;

fn rows(table: &str) -> Vec<Row> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn records() -> Vec<Row> {
    rows(include_str!("../data/multipliers.csv"))
}

fn published() -> Vec<Row> {
    rows(include_str!("../data/published-multipliers.csv"))
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn every_period_is_maximal_and_every_score_is_right() {
    for row in records().iter().chain(&published()) {
        let increment = u8::from(row["kind"] == "lcg");
        let report = json(&format!(
            "vet -m {} -a {} -c {increment} --dims 2..24",
            row["modulus"], row["multiplier"]
        ));
        assert_eq!(report["period"]["is_maximal"], true, "{row:?}");
        let dimensions = report["spectral"]["dimensions"].as_array().unwrap();
        for top in [8, 16, 24].into_iter().filter(|top| *top == 8 || row.contains_key("command")) {
            let least = dimensions[..top - 1]
                .iter()
                .map(|it| it["score"].as_f64().unwrap())
                .fold(2.0, f64::min);
            assert!((least - number(row, &format!("min_score_{top}"))).abs() < 1e-6, "{row:?}");
        }
    }
}

#[test]
fn the_records_equal_or_beat_the_literature() {
    let records = records();
    for theirs in published() {
        let same =
            |row: &&Row| row["kind"] == theirs["kind"] && row["modulus"] == theirs["modulus"];
        let ours: Vec<&Row> = records.iter().filter(same).collect();
        assert_eq!(ours.iter().map(|row| &*row["best_to"]).collect::<Vec<_>>(), ["8", "24"]);
        assert!(number(ours[0], "min_score_8") >= number(&theirs, "min_score_8"), "{theirs:?}");
    }
}

#[test]
fn a_row_is_exhaustive_just_when_every_candidate_was_examined() {
    for row in records() {
        let search = format!("search -m {} --kind {} --samples 1", row["modulus"], row["kind"]);
        let is_all = json(&search)["candidates"] == row["examined"];
        assert_eq!(is_all.to_string(), row["exhaustive"], "{row:?}");
        assert_eq!(is_all, row["command"].contains("--exhaustive"), "{row:?}");
    }
}

#[test]
fn neither_record_of_a_modulus_loses_to_the_other_in_its_own_dimensions() {
    for pair in records().chunks(2) {
        let [to_8, to_24] = pair else { panic!("{pair:?} has no partner") };
        assert!(["kind", "modulus"].iter().all(|&it| to_8[it] == to_24[it]), "{pair:?}");
        assert!(number(to_8, "min_score_8") >= number(to_24, "min_score_8"), "{pair:?}");
        assert!(number(to_24, "min_score_24") >= number(to_8, "min_score_24"), "{pair:?}");
    }
}

#[test]
fn the_manual_quotes_the_table() {
    let (records, manual) = (records(), include_str!("../docs/find/records.md").replace('−', "-"));
    let lines = manual.lines().map(|line| Vec::from_iter(line.split('|').map(str::trim).skip(1)));
    let quoted = Vec::from_iter(lines.filter(|it| matches!(it.first(), Some(&("lcg" | "mcg")))));
    assert!(!quoted.is_empty());
    for cells in quoted {
        let same = |row: &&Row| row["kind"] == cells[0] && row["modulus"] == cells[1];
        let said = records.iter().filter(same).flat_map(|row| {
            let examined = match row["exhaustive"] == "true" {
                true => "all".to_owned(),
                false => format!("{} billion", number(row, "examined") / 1e9),
            };
            [row[&format!("min_score_{}", row["best_to"])].clone(), examined]
        });
        assert!(said.eq(cells[3..7].iter().map(|cell| cell.replace(',', ""))), "{cells:?}");
    }
}

#[test]
fn the_quick_commands_find_their_records() {
    for row in
        records().iter().filter(|row| ["2^8-5", "2^13-1", "2^18-5"].contains(&&*row["modulus"]))
    {
        let report = json(row["command"].strip_prefix("modulant ").unwrap());
        assert_eq!(report["results"][0]["multiplier"], row["multiplier"]);
        assert_eq!(report["exhaustive"].to_string(), row["exhaustive"]);
    }
}

#[test]
fn vet_quotes_a_better_multiplier() {
    let findings = json("vet minstd-rand")["findings"].to_string();
    assert!(findings.contains("885300443"), "{findings}");
}

#[test]
fn the_catalog_has_the_record_in_the_form_of_mrg32k3a() {
    let score = json("spectral modulant-32k3 --dims 4..32")["spectral"]["min_score"].as_f64();
    let record = &rows(include_str!("../data/combined-mrgs.csv"))[0];
    assert!((score.unwrap() - number(record, "min_score_32")).abs() < 1e-6);
}

#[test]
fn the_combined_mrgs_have_the_longest_period_and_beat_their_models() {
    let score = |generator: &str, order: usize| {
        let report = json(&format!("spectral {generator} --dims {}..32", order + 1));
        report["spectral"]["min_score"].as_f64().unwrap()
    };
    for row in rows(include_str!("../data/combined-mrgs.csv")) {
        let parts = row["moduli"].split(';').zip(row["coefficients"].split(';'));
        let parts = parts.map(|(m, a)| format!("-m {m} --coeffs={} ", a.replace(' ', ",")));
        let (generator, order) =
            (String::from_iter(parts), row["coefficients"].split([' ', ';']).count() / 2);
        assert_eq!(json(&format!("period {generator}"))["period"]["is_maximal"], true, "{row:?}");
        let (ours, theirs) = (score(&generator, order), score(&row["form"], order));
        assert!((ours - number(&row, "min_score_32")).abs() < 1e-6 && ours > theirs, "{row:?}");
        assert!((theirs - number(&row, "published_score_32")).abs() < 1e-5, "{row:?}");
    }
}

#[test]
fn the_combined_mrgs_keep_the_zeros_and_the_limits_of_their_models() {
    for row in rows(include_str!("../data/combined-mrgs.csv")) {
        let lags = if row["form"] == "mrg32k5a" { ["245", "135"] } else { ["23", "13"] };
        let parts = row["moduli"].split(';').zip(row["coefficients"].split(';'));
        for ((modulus, coefficients), lags) in parts.zip(lags) {
            let modulus: i64 = modulus.parse().unwrap();
            for (lag, coefficient) in ('1'..).zip(coefficients.split(' ')) {
                let size = coefficient.parse::<i64>().unwrap().abs();
                assert_eq!(size != 0, lags.contains(lag), "{row:?}");
                let fits = match row["form"].starts_with("mrg32") {
                    true => size < 1 << 21,
                    false => size == 0 || modulus % size < modulus / size,
                };
                assert!(fits, "{coefficient} in {row:?}");
            }
        }
    }
}
