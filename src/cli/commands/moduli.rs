//! `moduli`

mod listing;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ArgGroup;
use rug::Integer;

use crate::cli::args::Format;
use crate::cli::expression::{self, Span};
use crate::cli::{Console, Outcome, Status, export, table};
use crate::error::ensure;
use crate::moduli::{Modulus, Scan, Tally, ordered};
use crate::{Error, Result};
use listing::{Entry, Listing};

const DEFAULT_COUNT: u64 = 10;

#[derive(Debug, clap::Args)]
#[command(
    group = ArgGroup::new("source").required(true),
    after_help = "Examples:
  modulant moduli --below 2^31 --safe --count 5
  modulant moduli --below 2^32 --safe --count-only
  modulant moduli --range 30000..2^15 --safe --best --format csv"
)]
pub(crate) struct Args {
    /// List the primes less than N, greatest first
    #[arg(long, group = "source", value_name = "N", value_parser = expression::integer, allow_hyphen_values = true)]
    below: Option<Integer>,
    /// List the primes from LO to HI, least first
    #[arg(long = "range", group = "source", value_name = "LO..HI", value_parser = expression::span, allow_hyphen_values = true)]
    interval: Option<Span>,
    /// Judge each number of a list, or of a table's `modulus` column; - is standard input
    #[arg(long, group = "source", value_name = "FILE")]
    file: Option<PathBuf>,
    /// Stop after K moduli [default: 10 when listing with --below, otherwise all]
    #[arg(long, value_name = "K", value_parser = expression::count::<u64>, allow_hyphen_values = true)]
    count: Option<u64>,
    /// Print only how many there are
    #[arg(long)]
    count_only: bool,
    /// Keep safe primes: (m - 1)/2 is prime too
    #[arg(long)]
    safe: bool,
    /// Keep primes of which 2 is a primitive root
    #[arg(long)]
    two_primitive: bool,
    /// Keep primes that suit a recurrence of order K: (m^K - 1)/(m - 1) is prime too
    #[arg(long = "order", value_name = "K", value_parser = expression::count::<usize>, allow_hyphen_values = true)]
    suited_order: Option<usize>,
    /// Time allowed for factoring each m - 1 [default: 2]
    #[arg(long = "factor-time", value_name = "SECONDS", value_parser = expression::seconds, allow_hyphen_values = true)]
    time_to_factor: Option<Duration>,
}

pub(super) fn run(args: Args, console: &Console) -> Outcome {
    let scan = args.scan()?;
    match &args.file {
        Some(path) => judge_file(path, &scan, &args, console),
        None if args.count_only => print_tally(scan.count(console)?, console),
        None => {
            let entries = scan.list(console)?.map(|judged| judged.map(Entry::Judged));
            let greatest = args.below.iter().chain(args.interval.iter().map(|span| &span.1));
            args.print(entries, greatest.max(), console)
        }
    }
}

impl Args {
    fn scan(&self) -> Result<Scan> {
        ensure!(self.count != Some(0), "--count 0 asks for nothing: give 1 or more");
        let mut scan = match (&self.below, &self.interval) {
            (Some(bound), _) => {
                ensure!(*bound > 2, "no prime lies below {bound}: give --below 3 or more");
                Scan::below(bound.clone())
            }
            (_, Some(Span(low, high))) => Scan::range(low.clone(), high.clone()),
            // A file's numbers meet only the filters.
            _ => Scan::below(0),
        };
        let is_endless = self.below.is_some() && !self.count_only;
        scan.limit = self.count.or(is_endless.then_some(DEFAULT_COUNT));
        (scan.safe, scan.two_primitive) = (self.safe, self.two_primitive);
        scan.order = self.suited_order;
        scan.factor_time = self.time_to_factor.unwrap_or(scan.factor_time);
        scan.check(&Integer::ZERO)?;
        Ok(scan)
    }

    fn print(
        &self,
        entries: impl Iterator<Item = Result<Entry>>,
        greatest: Option<&Integer>,
        console: &Console,
    ) -> Outcome {
        let mut listing = Listing::start(console, greatest.unwrap_or(&Integer::ZERO))?;
        for entry in entries {
            listing.push(entry?)?;
        }
        listing.finish()
    }
}

fn judge_file(path: &Path, scan: &Scan, args: &Args, console: &Console) -> Outcome {
    let numbers = table::read_numbers(path, &["modulus", "m", "moduli"])?;
    let name = table::file_name(path);
    ensure!(!numbers.is_empty(), "{name} holds no number: give one modulus a line");
    let greatest = numbers.iter().filter_map(|(_, number)| number.as_ref().ok()).max().cloned();
    let total = numbers.len() as u64;
    let judge = |(done, (line, number)): (u64, (u64, Result<Integer>))| {
        let monitor: &dyn crate::Monitor = console;
        let kept = monitor.step("judging", done, total).and(number).and_then(|number| {
            let judged = Modulus::judge(&number, scan.factor_time, monitor)?;
            Ok(scan.keeps(&judged)?.then_some(judged))
        });
        match kept {
            Err(Error::Invalid(error)) => Some(Ok(Entry::Bad { line, error })),
            kept => kept.transpose().map(|judged| judged.map(Entry::Judged)),
        }
    };
    let mut left = scan.limit.unwrap_or(u64::MAX);
    let mut status = Status::Done;
    let mut entries = ordered((0..).zip(numbers), judge).flatten();
    let entries = std::iter::from_fn(|| {
        let entry = (left > 0).then(|| entries.next())??;
        if let Ok(Entry::Bad { line, error }) = &entry {
            console.tell(format_args!("error: line {line}: {error}"));
            status = Status::BadInput;
        } else {
            left -= 1;
        }
        Some(entry)
    });
    if args.count_only {
        let mut tally = Tally::default();
        for entry in entries {
            if let Entry::Judged(judged) = entry? {
                tally.count += 1;
                tally.undecided +=
                    u64::from(scan.two_primitive && judged.two_is_primitive.is_none());
            }
        }
        print_tally(tally, console)?;
    } else {
        args.print(entries, greatest.as_ref(), console)?;
    }
    Ok(status)
}

fn print_tally(tally: Tally, console: &Console) -> Outcome {
    match console.format {
        Format::Text => console.print(&format!("{}\n", tally.count))?,
        Format::Json => export::json(console.out(), &tally)?,
        Format::Csv => export::csv(console.out(), &["count"], [[tally.count.to_string()]])?,
    }
    if tally.undecided > 0 {
        console.warn(format_args!(
            "the count includes {} for which 2 may not be primitive, since m - 1 was not factored \
             in time: raise --factor-time",
            tally.undecided
        ));
    }
    Ok(Status::Done)
}
