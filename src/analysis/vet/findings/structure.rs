//! Findings about patterns among values: the lattice and serial correlations.

use super::{Evidence, Found, Severity};
use crate::analysis::{Cure, FAIR_SCORE, Flaw, Part};

/// A correlation this large matters however few values are drawn.
const PLAIN_CORRELATION: f64 = 0.1;
/// A record is quoted when it scores this much more.
const RECORD_MARGIN: f64 = 0.01;

pub(super) fn poor_lattice(evidence: &Evidence) -> Option<Found> {
    let (planes, score) = (evidence.planes?.clone(), evidence.standing.score);
    let severity = match score < FAIR_SCORE && !evidence.is_strong() {
        true if evidence.has_only_fine_gaps() => Severity::Warning,
        true => Severity::Error,
        false => Severity::Note,
    };
    let is_idle = severity == Severity::Note && !evidence.constants_would_help();
    let cures = match &evidence.other_constants()[..] {
        cures @ ([_, _] | [Cure::Choose(Part::Order)]) if !is_idle => cures.to_vec(),
        _ => Vec::new(),
    };
    let offsets = evidence.tied_lags().map(<[_]>::to_vec);
    Some((severity, Flaw::Lattice { planes, score, offsets }, cures))
}

/// A poor score among the tests that were asked for, which the grade leaves out.
pub(super) fn weak_elsewhere(evidence: &Evidence) -> Option<Found> {
    let lattice = evidence.requested.filter(|_| evidence.standing.score >= FAIR_SCORE)?;
    let worst = lattice.worst();
    let projections = lattice.projections.iter().map(|it| (it.score, it.size, Some(&it.indices)));
    let all = projections.chain([(worst.score, worst.t, worst.indices.as_ref())]);
    let (score, t, offsets) = all.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let flaw = Flaw::Projection { t, offsets: offsets.cloned(), score };
    (score < FAIR_SCORE).then(|| (Severity::Warning, flaw, Vec::new()))
}

pub(super) fn high_correlation(evidence: &Evidence) -> Option<Found> {
    // A run of n = √period values shows a correlation above 2/√n, two standard errors.
    let visible = 2.0 / evidence.period.length.as_ref()?.to_f64().powf(0.25);
    let threshold = visible.clamp(f64::MIN_POSITIVE, PLAIN_CORRELATION);
    let lags = evidence.correlation?.lags.iter().filter(|it| it.lag != 0);
    let worst = lags.rev().max_by(|a, b| a.value.abs().total_cmp(&b.value.abs()))?;
    let flaw = Flaw::Correlation { lag: worst.lag.clone(), value: worst.value };
    (worst.value.abs() >= threshold).then(|| (Severity::Warning, flaw, Vec::new()))
}

pub(super) fn better_multiplier(evidence: &Evidence) -> Option<Found> {
    let (lcg, standing) = (evidence.lcg().filter(|_| !evidence.is_strong())?, &evidence.standing);
    let records = evidence.records()?;
    let record = records.to_8;
    let is_better = standing.is_short || record.score_8 >= standing.score + RECORD_MARGIN;
    let flaw =
        Flaw::BetterMultiplier { multiplier: record.multiplier.clone(), score: record.score_8 };
    (is_better && !records.multipliers().contains(&&lcg.coefficients[0]))
        .then(|| (Severity::Note, flaw, Vec::new()))
}
