//! Findings from comparing the constants with well-known ones.
//!
//! A resemblance alone accuses nobody: the mended generator is measured, and must be clearly better.
//! If it is not, only a long constant earns a note.

use std::sync::LazyLock;

use rug::{Complete, Integer};

use super::slip::Spelled;
use super::{Evidence, Found, Severity};
use crate::analysis::vet::grade::{Standing, graded_lattice};
use crate::analysis::{Cure, FAIR_SCORE, Flaw, Miscopy, Role, Slip};
use crate::generator::{Generator, Recurrence, catalog};
use crate::number::is_prime;
use crate::{Monitor, Result, records};

/// How much more the known constant must score, when the period does not decide.
const SCORE_MARGIN: f64 = 0.2;
/// Smaller numbers of the form 2^e − 1 are rarely masks.
const LEAST_MASK_BITS: u32 = 8;
const ROLES: [Role; 3] = [Role::Modulus, Role::Multiplier, Role::Increment];

/// A congruential generator from the catalog, the published tables or much-copied code.
struct Known {
    /// In the order of [`ROLES`].
    constants: [Spelled; 3],
    origin: String,
}

static KNOWN: LazyLock<Vec<Known>> = LazyLock::new(|| {
    let named = catalog().iter().flat_map(|entry| {
        let known = |lcg| Known { constants: spelled(lcg), origin: entry.name.clone() };
        lcgs(&entry.generator).iter().map(known)
    });
    // The origin is the source without the remarks that follow its first comma.
    let listed = |modulus: Integer, multiplier: Integer, source: &str| Known {
        constants: [modulus, multiplier, Integer::new()].map(Spelled::new),
        origin: source.split(',').next().unwrap_or(source).to_owned(),
    };
    let published = records::published().iter();
    let published =
        published.map(|it| listed(it.modulus.clone(), it.multiplier.clone(), &it.source));
    let table = csv::Reader::from_reader(&include_bytes!("../../../../data/well-known.csv")[..]);
    let copied = table.into_records().map(|row| {
        let row = row.expect("the table is CSV");
        let number = |i: usize| row[i].parse().expect("the table holds numbers");
        listed(number(0), number(1), &row[2])
    });
    named.chain(published).chain(copied).collect()
});

/// The components as typed, if they are congruential.
fn lcgs(generator: &Generator) -> &[Recurrence] {
    if generator.model().congruential().is_some() { generator.written() } else { &[] }
}

fn spelled(lcg: &Recurrence) -> [Spelled; 3] {
    [&lcg.modulus, &lcg.coefficients[0], &lcg.increment].map(|n| Spelled::new(n.clone()))
}

fn known_with(modulus: &Integer, multiplier: &Integer) -> Option<&'static Known> {
    KNOWN.iter().find(|Known { constants: [m, a, _], .. }| {
        m.value == *modulus && a.value.is_congruent(multiplier, modulus)
    })
}

fn use_instead(mended: Option<Generator>) -> Vec<Cure> {
    vec![Cure::KnownConstant(mended.map(|generator| generator.spec().into()))]
}

/// A constant that may be a mistyped copy, and the generator with the known one in its place.
fn suspect(role: Role, typed: &Spelled, known: &Spelled, origin: &str) -> Option<Miscopy> {
    let ((slip, radix), origin) = (typed.slip_from(known)?, origin.to_owned());
    let [typed, known] = [typed, known].map(|it| it.value.clone());
    Some(Miscopy { role, typed, known, origin, slip, radix, period: None, score: 0.0 })
}

pub(super) fn near_known_constant(
    evidence: &Evidence,
    monitor: &dyn Monitor,
) -> Result<Option<Found>> {
    match harmful_slip(evidence, monitor)? {
        None => slip_in_long_constant(evidence, monitor),
        found => Ok(found),
    }
}

fn suspects(generator: &Generator) -> impl Iterator<Item = (Miscopy, Generator)> {
    let congruential = (0..lcgs(generator).len()).flat_map(|i| congruential_suspects(generator, i));
    congruential.chain(recursive_suspects(generator))
}

/// One slip in a constant so long that chance does not explain it, however well it scores.
fn slip_in_long_constant(evidence: &Evidence, monitor: &dyn Monitor) -> Result<Option<Found>> {
    // Numbers beside a power of two are chosen for that, and so resemble each other.
    let is_chosen = |n: &Integer| {
        let above = n.clone().abs().next_power_of_two();
        let gaps = [(&above - &*n.as_abs()).complete(), &*n.as_abs() - (above >> 1u32)];
        gaps.iter().any(|gap| 2 * gap.significant_bits() <= n.significant_bits())
    };
    let is_famous =
        |n: &Integer| KNOWN.iter().flat_map(|it| &it.constants).any(|it| it.value == *n);
    // A record may be a published multiplier with its top bit changed, which keeps the lattice.
    let is_record = |n: &Integer| {
        let records = [true, false].map(|it| records::best(&evidence.lcg()?.modulus, it));
        records.into_iter().flatten().any(|it| it.multipliers().contains(&n))
    };
    let is_telling = |(it, meant): &(Miscopy, Generator)| {
        it.slip != Slip::TwoChanged
            && meant.components() != evidence.generator.components()
            && Spelled::new(it.known.clone().abs()).is_telling()
            && !is_chosen(&it.known)
            && !is_famous(&it.typed)
            && !is_record(&it.typed)
    };
    let Some((suspect, meant)) = suspects(evidence.generator).find(is_telling) else {
        return Ok(None);
    };
    let score = graded_lattice(&meant, monitor)?.map_or(0.0, |it| it.min_score);
    let flaw = Flaw::Miscopied(Miscopy { score, ..suspect });
    Ok(Some((Severity::Note, flaw, use_instead(Some(meant)))))
}

fn harmful_slip(evidence: &Evidence, monitor: &dyn Monitor) -> Result<Option<Found>> {
    let (generator, typed) = (evidence.generator, &evidence.standing);
    if typed.is_good() {
        return Ok(None);
    }
    if let [Recurrence { modulus: m, coefficients, .. }] = lcgs(generator)
        && let Some(known) =
            (coefficients[0] > *m).then(|| known_with(&coefficients[0], m)).flatten()
    {
        let mended = Generator::lcg(&coefficients[0], m, &lcgs(generator)[0].increment).ok();
        let flaw = Flaw::Exchanged { origin: known.origin.clone() };
        return Ok(Some((Severity::Error, flaw, use_instead(mended))));
    }
    for (suspect, generator) in suspects(generator) {
        let mended = Standing::measure(&generator, evidence.options.period.factor_time, monitor)?;
        let Some(longest) = mended.longest.filter(|_| mended.is_full) else { continue };
        // A wrong modulus can have its own full period, which is short when it is composite.
        let is_sound =
            typed.is_sound() && (suspect.role != Role::Modulus || evidence.has_prime_moduli);
        let is_longer = match &typed.longest {
            Some(length) => (length * 2u32).complete() <= longest && !is_sound,
            None => typed.is_short,
        };
        // Two changed digits are weak evidence, and a generator that does tolerably is left alone.
        let is_convincing = suspect.slip != Slip::TwoChanged && typed.score < FAIR_SCORE;
        if is_longer || (is_convincing && mended.score >= typed.score + SCORE_MARGIN) {
            let found =
                Miscopy { period: is_longer.then_some(longest), score: mended.score, ..suspect };
            return Ok(Some((
                Severity::Error,
                Flaw::Miscopied(found),
                use_instead(Some(generator)),
            )));
        }
    }
    Ok(None)
}

fn congruential_suspects(generator: &Generator, component: usize) -> Vec<(Miscopy, Generator)> {
    let typed = spelled(&generator.written()[component]);
    let is_known = known_with(&typed[0].value, &typed[1].value).is_some();
    let in_role = |known: &Known, role: usize| {
        let same = |role: usize| typed[role].value == known.constants[role].value;
        let is_in_context = match ROLES[role] {
            Role::Modulus => !is_known && same(1),
            Role::Multiplier => !is_known && (same(0) || known.constants[1].is_telling()),
            _ => same(0) && same(1),
        };
        let found = is_in_context
            .then(|| suspect(ROLES[role], &typed[role], &known.constants[role], &known.origin))??;
        let mut constants = typed.clone().map(|constant| constant.value);
        constants[role].clone_from(&found.known);
        let [m, a, c] = constants;
        Some((found, generator.rewritten(component, &Recurrence::new(m, vec![a], c)).ok()?))
    };
    KNOWN.iter().flat_map(|known| (0..3).filter_map(|role| in_role(known, role))).collect()
}

/// The catalog's recurrences that differ in one constant, which may stand at several lags.
fn recursive_suspects(generator: &Generator) -> impl Iterator<Item = (Miscopy, Generator)> {
    fn constants(generator: &Generator) -> Vec<(Role, &Integer)> {
        let each =
            generator.written().iter().filter(|_| lcgs(generator).is_empty()).flat_map(|it| {
                let coefficients = it.coefficients.iter().map(|a| (Role::Coefficient, a));
                std::iter::once((Role::Modulus, &it.modulus)).chain(coefficients)
            });
        each.collect()
    }
    let typed = constants(generator);
    let entries = if typed.is_empty() { &[] } else { catalog() };
    entries.iter().filter_map(move |entry| {
        let known = Some(constants(&entry.generator)).filter(|it| it.len() == typed.len())?;
        let mut differences = typed.iter().zip(&known).filter(|(typed, known)| typed != known);
        let first @ (&(role, typed), &(_, known)) = differences.next()?;
        let [typed, known] = [typed, known].map(|n| Spelled::new(n.clone()));
        let found = suspect(role, &typed, &known, &entry.name)?;
        differences.all(|other| other == first).then(|| (found, entry.generator.clone()))
    })
}

/// `% mask` for `& mask`, or the reverse.
pub(super) fn mask_as_modulus(evidence: &Evidence, monitor: &dyn Monitor) -> Result<Option<Found>> {
    let [lcg @ Recurrence { modulus: m, coefficients, .. }] = lcgs(evidence.generator) else {
        return Ok(None);
    };
    let (a, standing, power) = (&coefficients[0], &evidence.standing, (m + 1u32).complete());
    let moduli = || {
        KNOWN.iter().filter(|it| it.constants[1].value == *a).map(|it| (it, &it.constants[0].value))
    };
    let with_modulus = |m: &Integer| Generator::lcg(m, a, &lcg.increment).ok();
    // The mix-up can land on a sound generator by luck.
    let severity = if standing.is_sound() { Severity::Note } else { Severity::Error };
    if known_with(m, a).is_some() {
        return Ok(None);
    }
    if m.is_power_of_two() {
        let is_distinctive = *a > 1000 && !standing.is_good();
        return Ok(moduli().find(|(_, m)| is_distinctive && is_prime(m)).map(|(known, prime)| {
            let origin = known.origin.clone();
            let flaw = Flaw::PowerForPrime { multiplier: a.clone(), origin, prime: prime.clone() };
            (severity, flaw, use_instead(with_modulus(prime)))
        }));
    }
    if !power.is_power_of_two() || m.significant_bits() < LEAST_MASK_BITS {
        return Ok(None);
    }
    let (is_borrowed, mended) = (moduli().any(|(_, m)| m.is_power_of_two()), with_modulus(&power));
    let is_mask = match &mended {
        // A Mersenne prime is a fine modulus, so only borrowed constants give the slip away.
        _ if evidence.has_prime_modulus() => is_borrowed && !standing.is_good(),
        Some(mended) if !is_borrowed => {
            Standing::measure(mended, evidence.options.period.factor_time, monitor)?.longest
                > standing.longest
        }
        _ => is_borrowed,
    };
    Ok(is_mask.then(|| (severity, Flaw::MaskAsModulus { power }, use_instead(mended))))
}
