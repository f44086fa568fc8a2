//! Warnings of values that are exactly as asked for, but that nobody would want.

use std::fmt::Display;
use std::time::Duration;

use modulant::analysis::{VetOptions, vet};
use modulant::call::{Entry, calls};
use modulant::generator::{Generator, catalog};
use modulant::notation::{grouped, roughly};
use modulant::run::{Crowd, CrowdedStart, RepeatingBits, Stream};
use modulant::{Integer, Result, Term};

use super::Console;
use crate::cli::spelling::has_flags;

/// A setting with a text for its value, as it is typed. In Python a bare 3^40 would be 43.
pub(crate) fn setting(term: Term, value: impl Display) -> String {
    match has_flags() {
        true => format!("{term} {value}"),
        false => format!("`{}=\"{value}\"`", term.to_string().trim_matches('`')),
    }
}

/// How to list the libraries' calls, or those that mention a name.
pub(crate) fn listed_calls(name: Option<&str>) -> String {
    match (has_flags(), name) {
        (true, Some(name)) => format!("`modulant catalog --calls {name}`"),
        (true, None) => "`modulant catalog --calls`".to_owned(),
        (false, Some(name)) => format!("`modulant.catalog(\"{name}\", calls=True)`"),
        (false, None) => "`modulant.catalog(calls=True)`".to_owned(),
    }
}

/// Warns that a name from the catalog does not give what the library of that name returns.
pub(crate) fn not_the_library(generator: &Generator, console: &Console) {
    let Some(entry) = catalog().iter().find(|it| generator.name() == Some(&it.name)) else {
        return;
    };
    let name = &entry.name;
    let mut own: Vec<_> = calls().iter().filter(|it| it.generator.name() == Some(name)).collect();
    let is_namesake =
        |it: &&Entry| it.name.split('.').any(|word| name.split('-').next() == Some(word));
    own.retain(|it| entry.partial || is_namesake(it));
    match (own.first(), &entry.output) {
        (Some(call), _) if !call.is_plain() => {
            let others = match own.len() {
                1 => String::new(),
                _ => format!(", or another of {}", listed_calls(Some(name))),
            };
            console.warn(format_args!(
                "this is the bare recurrence of {name}, not what the library returns for a seed: \
                 for that give {}{others}",
                setting(Term::Call, call)
            ));
        }
        (None, Some(output)) if entry.partial => console.warn(format_args!(
            "this is the state of {name}, and the real program returns something else: {output}"
        )),
        _ => {}
    }
}

/// Warns of a seed that a step leaves as it is, and tells whether it is one.
pub(crate) fn stuck_seed(generator: &Generator, console: &Console) -> bool {
    let is_stuck = generator.is_stuck(console);
    if is_stuck {
        console.warn(format_args!(
            "this seed is stuck, so every value is the same: give another {}",
            Term::Seed
        ));
    } else if generator
        .state()
        .iter()
        .zip(generator.least_state())
        .any(|(word, least)| word < least)
    {
        let least: Vec<_> = generator.least_state().iter().map(u64::to_string).collect();
        console.warn(format_args!(
            "a word of this seed is too small, so its component stays 0 and the period is cut \
             short: give at least {}",
            least.join(",")
        ));
    }
    is_stuck
}

/// `has_skipped` is `None` for a command that cannot skip.
pub(crate) fn crowded_start(
    stream: &Stream,
    has_skipped: Option<bool>,
    console: &Console,
) -> Result<()> {
    let Some(start) = CrowdedStart::find(stream) else { return Ok(()) };
    let outputs = match (start.length, start.ends) {
        (1, _) => "the first output lies".into(),
        (length, true) => format!("about the first {length} outputs crowd"),
        (length, false) => format!("the first {length} or more outputs crowd"),
    };
    let place = match start.crowd {
        Crowd::Ends => "at an end of the range",
        Crowd::Previous => "close to one another",
        Crowd::Fractions => "near simple fractions of the range",
        _ => "in a small part of the range",
    };
    let cure = match CrowdedStart::cure(stream, console)? {
        Some(_) if has_skipped.is_none() => format!("give {}", setting(Term::Seed, "random")),
        Some(exponent) if has_skipped == Some(true) => {
            format!("add 3{}{exponent} to {}", if has_flags() { "^" } else { "**" }, Term::Skip)
        }
        Some(exponent) => format!("add {}", setting(Term::Skip, format_args!("3^{exponent}"))),
        None => {
            format!(
                "skipping does not help, so give another {}, or {} the generator",
                Term::Seed,
                Term::Vet
            )
        }
    };
    console.warn(format_args!("from this seed {outputs} {place}: {cure}"));
    Ok(())
}

/// Warns of 32-bit words that any suite would fail, whatever the generator's merits.
pub(crate) fn weak_words(stream: &Stream, full_words: bool, console: &Console) {
    let fault = if stream.is_narrow() && !full_words {
        "outputs have fewer than 32 bits".into()
    } else if let Some(RepeatingBits { count, worst, period, .. }) =
        RepeatingBits::find(stream, full_words)
    {
        let behaviour = match period {
            1 => "never changes".into(),
            _ => format!("repeats every {period} words"),
        };
        match count {
            1 => format!("bit {worst} {behaviour}"),
            _ => format!("{count} bits have short periods (bit {worst} {behaviour})"),
        }
    } else {
        return;
    };
    let cure = match !full_words && RepeatingBits::find(stream, true).is_none() {
        true => format!("add {}", Term::FullWords),
        false => "take a generator with a longer period in every bit, such as mrg32k3a".into(),
    };
    console.warn(format_args!("{fault}, so tests of whole words will fail: {cure}"));
}

/// Warns if a run takes more values than the generator is safe for.
pub(crate) fn too_weak(generator: &Generator, draws: u64, console: &Console) -> Result<()> {
    if let Some(safe) = safe_draws(generator, console)?.filter(|safe| *safe < draws) {
        console.warn(format_args!(
            "this run takes {} values or more from a generator that is safe for about {}: drop {}",
            grouped(draws),
            roughly(&safe),
            Term::Using
        ));
    }
    Ok(())
}

/// How many values the generator is safe for, if that is quick to find.
pub(crate) fn safe_draws(generator: &Generator, console: &Console) -> Result<Option<Integer>> {
    /// A larger state is strong enough unless it is broken, and slow to judge.
    const MAX_STATE: usize = 16;
    if generator.state().len() > MAX_STATE {
        return Ok(None);
    }
    let mut options = VetOptions::default();
    options.period.factor_time = Duration::from_secs(1);
    Ok(vet(generator, &options, console)?.verdict.safe_draws)
}

/// Warns that a run with no seed is the same each time. `what` is what the seed decides.
pub(crate) fn unseeded(what: &str, seed: u64, console: &Console) {
    console.warn(format_args!(
        "every run without {} has the {what} of seed {seed}: give {}",
        Term::Seed,
        setting(Term::Seed, "random")
    ));
}
