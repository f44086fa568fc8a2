//! A finding in plain words: its flaw, and then its cure.

use rug::Integer;

use super::{arithmetic, binary, part};
use crate::Term;
use crate::analysis::vet::evidence::Evidence;
use crate::analysis::{
    Cure, FAIR_SCORE, Flaw, Miscopy, Part, Planes, Role, Seeds, Severity, Slip, Strength,
};
use crate::generator::model::Reading;
use crate::notation::{abridged, big, expression, magnitude, roughly, rounded_up, significant};

/// A relation that needs more than a line teaches nothing.
const RELATION_LENGTH: usize = 70;

pub(in crate::analysis::vet) fn finding(
    evidence: &Evidence,
    severity: Severity,
    flaw: &Flaw,
    cures: &[Cure],
) -> String {
    let advice = cures.iter().filter_map(|cure| advice(evidence, severity, flaw, cure));
    [statement(evidence, flaw)].into_iter().chain(advice).collect::<Vec<_>>().join(" ")
}

fn role(role: Role) -> String {
    format!("{role:?}").to_lowercase()
}

fn statement(evidence: &Evidence, flaw: &Flaw) -> String {
    let doubt = if evidence.standing.is_sound() {
        "As it stands it is sound, but it may not be meant. "
    } else {
        ""
    };
    match flaw {
        Flaw::ShortPeriod { longest, maximum, cause } => {
            let facts = longest.as_ref().zip(maximum.as_ref()).map_or_else(
                || "Its period is less than the maximum".to_owned(),
                |(it, most)| {
                    format!("It repeats after {} where {} is possible", big(it), magnitude(most))
                },
            );
            let cause = cause.as_ref().map_or_else(String::new, |it| format!(": {}", it.detail));
            let comfort = if evidence.has_ample_period() {
                " That is still more than any run could notice."
            } else {
                ""
            };
            format!("{facts}{cause}.{comfort}")
        }
        Flaw::UnprovenPeriod(number) => {
            format!(
                "The period is not known, because {} was not factored in time.",
                abridged(number)
            )
        }
        Flaw::BadSeed { seed, length, longest } => {
            let subject = match &seed.0[..] {
                [value] => format!("The seed {}", abridged(value)),
                _ => "This seed".to_owned(),
            };
            match longest.as_ref().filter(|_| *length > 1).map(magnitude) {
                Some(most) => format!(
                    "{subject} gives a period of {} where others give {most}.",
                    magnitude(length)
                ),
                None => format!("{subject} gives one value for ever."),
            }
        }
        Flaw::StuckSeeds(seeds) => match &Vec::from_iter(seeds.iter().take(3).map(abridged))[..] {
            [one, two] => format!("The seeds {one} and {two} never move."),
            [one, two, _] => format!("The seeds {one}, {two} and others never move."),
            one => format!("The seed {} never moves.", one.concat()),
        },
        Flaw::SmallSeed => {
            "From a small seed, such as 1, its first values are all tiny.".to_owned()
        }
        Flaw::OutputBits { bits: (low, high), length, state_length } => format!(
            "Bits {low}..{high} repeat after {}, while the state runs for {}.",
            big(length),
            magnitude(state_length)
        ),
        Flaw::Remainder { divisor, within } => {
            match (divisor.trailing_zeros(), magnitude(within)) {
                (0, within) => format!("x % {divisor} repeats within {within} steps."),
                (1, within) => format!("The lowest bit repeats within {within} steps."),
                (bits, within) => format!("The low {bits} bits of x repeat within {within} steps."),
            }
        }
        Flaw::Lattice { planes, score, offsets } => {
            lattice(evidence, planes, *score, offsets.as_deref())
        }
        Flaw::Projection { t, offsets, score } => format!(
            "The test {}, which the grade leaves out, finds gaps {} times the ideal. Choose other \
             parameters if your program combines values in that way.",
            offsets.as_deref().map_or_else(|| format!("in dimension {t}"), at_offsets),
            times(*score)
        ),
        Flaw::Correlation { lag, value } => format!(
            "Values {} apart have a correlation of {}. Choose other parameters, or never combine \
             values at that distance.",
            abridged(lag),
            significant(*value)
        ),
        Flaw::LinearOutput { degree } => format!(
            "Each bit of the output is a sum modulo 2 of earlier ones. Tests of rank and of linear \
             complexity see that after about {} values. That matters to programs that do \
             algebra on bits, such as the rank of a random binary matrix, and to any that must not \
             be predicted.",
            roughly(&(2 * degree).into())
        ),
        Flaw::SparsePolynomial { weight } => format!(
            "Its polynomial has only {weight} terms, so {weight} bits at fixed distances always sum \
             to 0 modulo 2. That is harmless in a counter or a test pattern, but it can bias a \
             simulation, such as a random walk."
        ),
        Flaw::BetterMultiplier { multiplier, score } => {
            better_multiplier(evidence, multiplier, *score)
        }
        Flaw::Overflow(found) => arithmetic::overflow(evidence, found),
        Flaw::WordForReal(real) => format!(
            "This report is about a word that wraps. A {real} rounds instead, and is not safe for \
             this generator: if the program computes in one, give {} {real}.",
            Term::Arithmetic
        ),
        Flaw::SharedFactor { role: which, factor } => format!(
            "The {} shares the factor {} with the modulus, so {}.",
            role(*which),
            abridged(factor),
            if *which == Role::Increment {
                "no cycle holds every value"
            } else {
                "part of the state dies out"
            }
        ),
        Flaw::Unreduced { role: which, typed, reduced } => {
            let [typed, reduced] = [typed, reduced].map(abridged);
            format!("The {} {typed} is not below the modulus and acts as {reduced}.", role(*which))
        }
        Flaw::TapsAsCoefficients => format!(
            "Modulo 2 each coefficient acts as 0 or 1. If these are the taps of a shift register, \
             give them to {}, without a modulus.",
            crate::Term::Taps
        ),
        Flaw::Rounded { role: which, typed } => format!(
            "The {} {} ends as if a spreadsheet or a double had rounded it.",
            role(*which),
            abridged(typed)
        ),
        Flaw::Miscopied(found) => miscopy(found),
        Flaw::Exchanged { origin } => {
            format!("The modulus and the multiplier look like those of {origin}, exchanged.")
        }
        Flaw::MaskAsModulus { power } => format!(
            "{doubt}The modulus {} is the mask of {1}, and these constants suit {1}.",
            expression(&(power.clone() - 1)),
            expression(power)
        ),
        Flaw::PowerForPrime { multiplier, origin, prime } => format!(
            "{doubt}The multiplier {} ({origin}) was made for the prime modulus {}, and a mask or a \
             wrapping word reduces by a power of two instead.",
            abridged(multiplier),
            expression(prime)
        ),
    }
}

/// A cure that is a command has no words of its own.
fn advice(evidence: &Evidence, severity: Severity, flaw: &Flaw, cure: &Cure) -> Option<String> {
    Some(match (cure, flaw) {
        (Cure::WiderProducts, Flaw::Overflow(found)) => arithmetic::wider_products(evidence, found),
        (Cure::NonNegative, Flaw::Overflow(found)) => arithmetic::non_negative(evidence, found)?,
        (Cure::ReduceSeed, _) => "Bring the seed between 0 and the modulus first.".into(),
        (Cure::Reduce, Flaw::Overflow(_)) => {
            "Write the constants between 0 and the modulus.".into()
        }
        (Cure::Reduce, _) => "Write that, or see whether the modulus is the one meant.".into(),
        (Cure::KnownConstant(_), Flaw::Miscopied(found)) => match &found.period {
            Some(period) => format!("Use that one: its period is {}.", magnitude(period)),
            None if severity == Severity::Note => format!(
                "Chance does not explain that, so see which was meant. That one scores {:.3}, and \
                 this {:.3}.",
                found.score, evidence.standing.score
            ),
            None => format!(
                "Use that one: it scores {:.3}, against {:.3}.",
                found.score, evidence.standing.score
            ),
        },
        (Cure::KnownConstant(_), Flaw::MaskAsModulus { power }) => format!(
            "Use x & mask, not x % mask; if the code does, vet it with {} {}.",
            Term::Modulus,
            expression(power)
        ),
        (Cure::KnownConstant(_), Flaw::PowerForPrime { .. }) => {
            "Use that prime, or a multiplier for a power of two.".into()
        }
        (Cure::KnownConstant(Some(spec)), _) => {
            let terms =
                spec.terms().into_iter().map(|(term, text)| format!("the {} {text}", term.name()));
            format!("Use {}.", terms.collect::<Vec<_>>().join(" and "))
        }
        (Cure::KnownConstant(None), _) => "Copy it again from its source, as text.".into(),
        (Cure::Parameters(spec), _) => binary::nearby(evidence, spec)?,
        (Cure::Catalog(name), Flaw::LinearOutput { .. }) => format!(
            "With so small a state other tests may see it too, so for a simulation take a \
             scrambled generator such as {name}."
        ),
        (Cure::OtherSeed(seeds), _) => safe_seeds(evidence, seeds)?,
        (Cure::HighBits, Flaw::OutputBits { .. }) => "Return the highest bits.".into(),
        (Cure::HighBits, _) => "Use the high bits, not x % n.".into(),
        (Cure::Factor, _) => format!(
            "Raise {}, or factor it elsewhere and give {}; {} has all its digits.",
            Term::FactorTime,
            Term::Factors,
            Term::Period
        ),
        (Cure::Choose(_), Flaw::SharedFactor { .. }) => "Choose one that shares none.".into(),
        (Cure::Choose(_), Flaw::ShortPeriod { .. }) if evidence.base().is_some() => {
            "Choose a multiplier that makes the modulus a safe prime.".into()
        }
        (Cure::Choose(Part::Order), Flaw::Lattice { .. }) => "A higher order narrows them.".into(),
        (Cure::Choose(it), Flaw::Lattice { .. }) if !evidence.constants_would_help() => {
            format!("If its size must stay, choose {}.", part(*it))
        }
        (Cure::Choose(it), _) => format!("Choose {}.", part(*it)),
        _ => return None,
    })
}

fn safe_seeds(evidence: &Evidence, seeds: &Seeds) -> Option<String> {
    let m = evidence.generator.recurrence().map(|it| &it.modulus);
    let (odd, coprime) = match m.is_some_and(Integer::is_power_of_two) {
        true => ("an odd", ""),
        false => ("a", " that shares no factor with the modulus"),
    };
    Some(match (seeds, evidence.generator.components().len()) {
        (Seeds::Unstuck, _) => "Every other seed is safe.".into(),
        (Seeds::Coprime, 2..) => {
            "Give each component a seed that shares no factor with its modulus.".into()
        }
        (Seeds::Coprime, _) if evidence.base().is_some() => {
            format!("Use a state that reads as {odd} number{coprime}.")
        }
        (Seeds::Coprime, _) if evidence.has_prime_modulus() => {
            format!("Use a seed from 1 to {}.", abridged(&(m?.clone() - 1)))
        }
        (Seeds::Coprime, _) => format!("Use {odd} seed{coprime}."),
        (Seeds::LargeCoprime, _) => {
            format!("Use {odd} seed{coprime}, drawn at random below the modulus.")
        }
        (Seeds::Impulse, _) => {
            "The state 0,...,0,1, in each component, gives the longest period.".into()
        }
        (Seeds::Like(x), _) => {
            format!("Use a seed x with the least gcd((a-1)x + c, m), such as {x}.")
        }
        (Seeds::Random, _) => "Try a state that is drawn at random.".into(),
    })
}

fn miscopy(found: &Miscopy) -> String {
    let shown = |n: &Integer| if found.radix == 16 { format!("{n:#X}") } else { abridged(n) };
    let how = match found.slip {
        Slip::Dropped => "with a digit dropped",
        Slip::Added => "with a digit added",
        Slip::Changed => "with a digit changed",
        Slip::Swapped => "with two digits swapped",
        Slip::TwoChanged => "with two digits changed",
        Slip::Rounded => "after rounding by a spreadsheet or a double",
    };
    let (typed, known) = (shown(&found.typed), shown(&found.known));
    format!("The {} {typed} looks like {known} ({}) {how}.", role(found.role), found.origin)
}

fn lattice(
    evidence: &Evidence,
    planes: &Planes,
    score: f64,
    offsets: Option<&[Integer]>,
) -> String {
    let tuples = match (offsets, planes.t) {
        (Some(offsets), _) => format!(
            "The recurrence ties together the values {}. As points, they",
            at_offsets(offsets)
        ),
        (None, 2) => "As points, its pairs".to_owned(),
        (None, 3) => "As points, its triples".to_owned(),
        (None, t) => format!("As points, its runs of {t} values"),
    };
    let is_exact = evidence.model().is_some_and(|it| it.reading == Reading::Value);
    let count = if planes.exact {
        abridged(&planes.count)
    } else {
        format!("at most {}", rounded_up(&planes.count))
    };
    let (is_poor, is_fine) = (score < FAIR_SCORE, evidence.has_only_fine_gaps());
    // Otherwise the relation holds for an equivalent generator that the user never sees.
    let is_own = is_exact && evidence.generator.components().len() == 1 && !evidence.is_sums();
    let shows_relation = is_poor && !is_fine && is_own && planes.relation.len() <= RELATION_LENGTH;
    let outlook = match offsets {
        _ if evidence.is_strong() => ". A safe run is too short to show them",
        Some(_) => ". A program that combines values at these distances can see them",
        None if evidence.base().is_some() || evidence.is_sums() => {
            ". Every generator of its kind has such gaps"
        }
        None if is_poor && is_fine => ", though still too fine for a float to show",
        None if !is_poor && !evidence.constants_would_help() => {
            ". Narrowing them would gain little"
        }
        None => "",
    };
    format!(
        "{tuples} lie {} {count} {}{}{}. The gaps are {} times the ideal{outlook}.",
        if is_exact { "on" } else { "close to" },
        if planes.t == 2 { "line" } else { "plane" },
        if planes.count == 1 { "" } else { "s" },
        if shows_relation { format!(", because {}", planes.relation) } else { String::new() },
        times(score)
    )
}

fn at_offsets(offsets: &[Integer]) -> String {
    format!("at offsets {}", offsets.iter().map(abridged).collect::<Vec<_>>().join(", "))
}

/// The planes are 1/ν apart, so a score is the ideal gap over the actual one.
fn times(score: f64) -> String {
    match score.recip() {
        ratio @ ..10.0 => format!("{ratio:.1}"),
        ratio @ ..1e6 => format!("{ratio:.0}"),
        ratio if ratio.is_finite() => format!("{ratio:.1e}"),
        _ => "more than 1e308".to_owned(),
    }
}

/// A record in eight dimensions can be poor above them, so the one to dimension 24 stands beside it.
fn better_multiplier(evidence: &Evidence, multiplier: &Integer, score: f64) -> String {
    let is_even = evidence.lcg().is_some_and(|it| it.increment != 0 && it.increment.is_even());
    let proviso =
        if is_even && !evidence.has_prime_modulus() { ", with an odd increment," } else { "" };
    let other = evidence.records().map(|it| it.to_24).filter(|it| it.multiplier != *multiplier);
    let wider = other.map_or(String::new(), |it| {
        let (multiplier, score) = (expression(&it.multiplier), it.score_24);
        format!(" Up to dimension 24 it is {multiplier}, with {score:.3}.")
    });
    let weakness = match evidence.best_of_its_form().map(|it| it.strength()) {
        Some(Strength::Weak) if other.is_some() => " Both are weak too.",
        Some(Strength::Weak) => " It too is weak.",
        _ => "",
    };
    format!(
        "The best known multiplier for this modulus{proviso} is {}, with score {score:.3} up to \
         dimension 8.{wider}{weakness}",
        expression(multiplier)
    )
}
