//! The text of `vet`: the verdict, then what to do, then the figures.

use rug::Integer;

use super::sections;
use crate::analysis::{Arithmetic, Correlation, Finding, Report, Verdict};
use crate::cli::text::{self, WIDTH, abridged, field, hang};
use crate::generator::{GeneratorSummary, catalog};

const MARGIN: usize = 9;

pub(super) fn text(report: &Report) -> String {
    let findings = findings(report);
    let paragraphs = [headline(report), findings, figures(report)];
    paragraphs.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The grade, unless the facts leave it open.
pub(super) fn grade(verdict: &Verdict) -> String {
    match (verdict.grade == verdict.at_best, &verdict.safe_draws) {
        (true, _) => verdict.grade.to_string(),
        (false, None) => "unproven".to_owned(),
        (false, Some(_)) => "unrated".to_owned(),
    }
}

fn headline(report: &Report) -> String {
    let mut label = grade(&report.verdict).to_uppercase();
    let mut lines = sections::title(report.generator.name.as_deref(), &report.formula);
    lines.push(report.verdict.summary.clone());
    let line = |line: &String| hang(&format!("{:<MARGIN$}", std::mem::take(&mut label)), line);
    lines.iter().map(line).collect()
}

fn findings(report: &Report) -> String {
    let relation = report.planes.as_ref().map(|planes| planes.relation.as_str());
    let relation = relation.filter(|relation| relation.len() < WIDTH - MARGIN);
    let paragraph = |(i, finding): (usize, &Finding)| {
        let message = match relation {
            Some(relation) => finding.message.replace(relation, &relation.replace(' ', "\u{a0}")),
            None => finding.message.clone(),
        };
        let comes_again = report.findings[i + 1..].iter().any(|it| it.command == finding.command);
        let command = finding.command.as_ref().filter(|_| !comes_again);
        hang(&format!("{:<MARGIN$}", finding.severity), &message)
            + &command.map(|line| text::command(line, MARGIN + 2)).unwrap_or_default()
    };
    // A bad seed's finding has already said which seeds are safe.
    let has_bad_seed = report.findings.iter().any(|it| it.id == "bad-seed");
    let is_news = |(_, it): &(usize, &Finding)| !has_bad_seed || it.id != "stuck-seed";
    report.findings.iter().enumerate().filter(is_news).map(paragraph).collect()
}

fn figures(report: &Report) -> String {
    // The formula has said all there is to say of a power of two.
    let is_plain = report.generator.modulus.as_ref().is_some_and(Integer::is_power_of_two);
    [
        (!is_plain).then(|| sections::modulus(&report.generator, report.modulus.as_ref())),
        Some(sections::period(&report.period)),
        report.correlation.as_ref().and_then(correlation),
        report.arithmetic.as_ref().map(|it| arithmetic(it, &report.generator)),
        output(&report.generator),
        Some(sections::skipped(&report.skipped)),
        report.spectral.as_ref().map(text::spectral),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn correlation(correlation: &Correlation) -> Option<String> {
    let lags = &correlation.lags;
    let worst = lags.iter().rev().max_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))?;
    let among = match lags.len() {
        1 => String::new(),
        count => format!(", the largest of {count} lags"),
    };
    let value = sections::coefficient(worst);
    Some(field("Correlation", &format!("{value} at lag {}{among}", abridged(&worst.lag))))
}

/// What a catalog entry's program returns, where that is not just its state.
fn output(generator: &GeneratorSummary) -> Option<String> {
    let entry = catalog().iter().find(|entry| Some(&entry.name) == generator.name.as_ref())?;
    let output = entry.output.as_ref().filter(|it| it.contains("bits") || it.contains("permut"))?;
    Some(field("Output", &format!("{output}; this report judges the whole state")))
}

fn arithmetic(arithmetic: &Arithmetic, generator: &GeneratorSummary) -> String {
    let types = match arithmetic.fits {
        fits if fits.u32 => "fit 32 bits, a double and 64 bits",
        fits if fits.double => "fit a double and 64 bits, not 32 bits",
        fits if fits.u64 => "fit 64 bits, not 32 bits or a double",
        _ => "fit neither 32 bits, a double nor 64 bits",
    };
    let mut facts = format!("{}-bit products {types}", arithmetic.product_bits);
    if let (Some(bits), Some(false)) = (arithmetic.word_bits, arithmetic.overflows) {
        facts += &format!("; a word of {bits} bits gives the right sequence");
    }
    let wraps_freely = generator.modulus.as_ref().is_some_and(Integer::is_power_of_two);
    if wraps_freely && !arithmetic.fits.u64 && arithmetic.word_bits.is_none() {
        facts += "; they may wrap, since the modulus is a power of two";
    }
    let needs_split = !arithmetic.fits.u32 && !wraps_freely;
    if let Some(split) = arithmetic.schrage.as_ref().filter(|_| needs_split) {
        let (q, r) = (abridged(&split.q), abridged(&split.r));
        facts +=
            &format!("; Schrage's method applies, with q\u{a0}=\u{a0}{q} and r\u{a0}=\u{a0}{r}");
    }
    field("Arithmetic", &facts)
}
