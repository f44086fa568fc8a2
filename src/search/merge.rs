//! Joining the reports of a search's shards.

use std::collections::BTreeMap;

use super::report::Tally;
use super::{Report, Request, Search, Shard};
use crate::error::{ensure, invalid};
use crate::{Monitor, Result};

/// Joins the reports of all the shards into the whole search's report. Each comes with a name, such
/// as its file's, for the messages.
///
/// Shards that are repeated or belong to another search are an error. So are those that are missing
/// or were interrupted, unless `allow_partial`, which marks the result as not complete instead.
pub fn merge(
    parts: &[(String, Report)],
    allow_partial: bool,
    monitor: &dyn Monitor,
) -> Result<Report> {
    let Some((model_name, model)) = most_common(parts) else {
        return Err(invalid!(
            "there is nothing to merge: give the JSON reports of `search --shard I/N`"
        ));
    };
    Request::check(&model.search)?;
    let (mut shards, mut faults, mut gaps) = (BTreeMap::new(), Vec::new(), Vec::new());
    let count = model.search.shard.map_or(1, |shard| shard.count);
    for (name, report) in parts {
        let differences = whole(report).differences(&whole(model));
        match report.search.shard.filter(|shard| shard.index < shard.count) {
            None => faults.push(format!("{name} is foreign: it is not the report of a shard")),
            Some(_) if !differences.is_empty() => faults.push(format!(
                "{name} is foreign: its search differs from that of {model_name} in {}",
                differences.join(", ")
            )),
            Some(Shard { index, .. }) => {
                if let Some((earlier, _)) = shards.insert(index, (name, report)) {
                    faults.push(format!(
                        "shard {index}/{count} is repeated, in {earlier} and {name}"
                    ));
                }
                if !report.complete {
                    gaps.push(format!("shard {index}/{count} in {name} is incomplete"));
                }
            }
        }
    }
    let missing: Vec<u32> = (0..count).filter(|index| !shards.contains_key(index)).collect();
    gaps.extend(missing.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [only] => format!("shard {only}/{count} is missing"),
        _ => format!("shards {}/{count} to {}/{count} are missing", run[0], run[run.len() - 1]),
    }));
    let listed = [&faults[..], &gaps[..]].concat().join("\n  ");
    ensure!(faults.is_empty(), "cannot merge:\n  {listed}\nGive each shard of one search once.");
    ensure!(
        gaps.is_empty() || allow_partial,
        "cannot merge:\n  {listed}\nRun those shards to their end, or use --partial."
    );

    let search = Search::new(Request { shard: None, ..model.search.clone() }, monitor)?;
    let mut total = Tally::default();
    for (name, report) in shards.values() {
        let results =
            report.results.iter().map(|found| search.restore(found.parameters().to_vec()));
        let results: Vec<_> = results.flatten().collect();
        let agrees = results
            .iter()
            .map(|it| &it.nu_squared)
            .eq(report.results.iter().map(|it| &it.nu_squared));
        ensure!(agrees, "{name} is damaged: its results fail the exact test. Run that shard again");
        let matches = report.matches.unwrap_or(0);
        total.absorb(
            Tally { examined: report.examined, matches, results, bar: 0.0 },
            &search.request,
        );
    }
    let exhaustive = gaps.is_empty() && shards.values().all(|(_, report)| report.exhaustive);
    let drawn = shards.values().fold(0, |sum, (_, report)| report.drawn.saturating_add(sum));
    let mut report = search.report(total, drawn, exhaustive, gaps.is_empty());
    report.notes.extend(gaps.iter().map(|gap| format!("The merge is partial: {gap}.")));
    Ok(report)
}

/// What the shards of one search have in common.
fn whole(report: &Report) -> Request {
    Request {
        shard: report.search.shard.map(|shard| Shard::new(0, shard.count)),
        ..report.search.clone()
    }
}

/// The first shard of the search that most of the shards belong to.
fn most_common(parts: &[(String, Report)]) -> Option<&(String, Report)> {
    let mut searches: Vec<(Request, &(String, Report), usize)> = Vec::new();
    for part in parts.iter().filter(|(_, report)| report.search.shard.is_some()) {
        let search = whole(&part.1);
        match searches.iter_mut().find(|(known, ..)| *known == search) {
            Some((.., count)) => *count += 1,
            None => searches.push((search, part, 1)),
        }
    }
    searches.into_iter().rev().max_by_key(|&(.., count)| count).map(|(_, part, _)| part)
}
