//! A list of moduli, printed in any format as it is found.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::time::{Duration, Instant};

use rug::Integer;
use serde::Serialize;

use crate::cli::args::Format;
use crate::cli::{Console, Outcome, Status, export, text};
use crate::moduli::Modulus;

/// Entries that come more slowly than this are shown one by one.
const SLOW: Duration = Duration::from_micros(200);
/// The text table writes longer numbers by their powers of two.
const PLAIN_BITS: u32 = 64;
const CSV_HEADER: &str =
    "modulus,prime,safe_prime,probable,least_primitive_root,two_is_primitive,primitive_roots";

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Entry {
    Judged(Modulus),
    Bad { line: u64, error: String },
}

pub(super) struct Listing<'a> {
    console: &'a Console,
    out: BufWriter<StdoutLock<'static>>,
    started: Instant,
    /// The width of the text table's columns of large numbers.
    width: usize,
    entries: u64,
    count: u64,
    unfactored: u64,
    any_probable: bool,
}

impl<'a> Listing<'a> {
    pub fn start(console: &'a Console, greatest: &Integer) -> io::Result<Self> {
        let mut listing = Self {
            console,
            out: console.out(),
            started: Instant::now(),
            width: greatest.to_u64().unwrap_or(u64::MAX).to_string().len(),
            entries: 0,
            count: 0,
            unfactored: 0,
            any_probable: false,
        };
        match console.format {
            Format::Text => {}
            Format::Json => write!(listing.out, "{{\n  \"schema\": 1,\n  \"moduli\": [")?,
            Format::Csv => writeln!(listing.out, "{CSV_HEADER}")?,
        }
        Ok(listing)
    }

    pub fn push(&mut self, entry: Entry) -> io::Result<()> {
        match (self.console.format, &entry) {
            (Format::Json, _) => {
                write!(self.out, "{}\n    ", if self.entries > 0 { "," } else { "" })?;
                serde_json::to_writer(&mut self.out, &entry)?;
            }
            (Format::Csv, Entry::Judged(judged)) => self.csv_row(judged)?,
            (Format::Text, Entry::Judged(judged)) => self.text_row(judged)?,
            (_, Entry::Bad { .. }) => {}
        }
        self.entries += 1;
        if let Entry::Judged(judged) = entry {
            self.count += 1;
            self.unfactored += u64::from(judged.prime && judged.primitive_roots.is_none());
            self.any_probable |= judged.probable;
        }
        if self.started.elapsed() > SLOW.mul_f64(self.entries as f64) {
            self.console.clear_bar();
            self.out.flush()?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Outcome {
        match self.console.format {
            Format::Text if self.count == 0 => writeln!(self.out, "No modulus qualifies.")?,
            Format::Text if self.any_probable => {
                writeln!(self.out, "\nPrimes above 2^64 are probable: they pass Baillie-PSW.")?;
            }
            Format::Json => write!(self.out, "\n  ],\n  \"count\": {}\n}}\n", self.count)?,
            _ => {}
        }
        self.console.clear_bar();
        self.out.flush()?;
        if self.unfactored > 0 {
            self.console.warn(format_args!(
                "for {} of the primes m - 1 was not factored in time, so their primitive roots \
                 are unknown: raise --factor-time, or use --safe",
                self.unfactored
            ));
        }
        Ok(Status::Done)
    }

    fn csv_row(&mut self, judged: &Modulus) -> io::Result<()> {
        let Modulus { modulus, prime, safe_prime, probable, .. } = judged;
        let least = export::cell(judged.least_primitive_root.as_ref());
        let two = export::cell(judged.two_is_primitive);
        let roots = export::cell(judged.primitive_roots.as_ref());
        writeln!(self.out, "{modulus},{prime},{safe_prime},{probable},{least},{two},{roots}")
    }

    fn text_row(&mut self, judged: &Modulus) -> io::Result<()> {
        if self.count == 0 {
            self.text_line(["modulus", "kind", "least root", "primitive roots"])?;
        }
        let kind = match (judged.safe_prime, judged.prime) {
            (true, _) => "safe prime",
            (_, true) => "prime",
            _ => "composite",
        };
        let shown = |n: Option<&Integer>, long: fn(&Integer) -> String| match n {
            Some(n) if n.significant_bits() > PLAIN_BITS => long(n),
            Some(n) => n.to_string(),
            None => if judged.prime { "unknown" } else { "" }.to_owned(),
        };
        let modulus = shown(Some(&judged.modulus), text::expression);
        let least = shown(judged.least_primitive_root.as_ref(), text::expression);
        let roots = shown(judged.primitive_roots.as_ref(), text::magnitude);
        self.text_line([&modulus, kind, &least, &roots])
    }

    fn text_line(&mut self, [modulus, kind, least, roots]: [&str; 4]) -> io::Result<()> {
        let (first, last) = (self.width.max(7), self.width.max(15));
        let line = format!("{modulus:>first$}  {kind:<10}  {least:>10}  {roots:>last$}");
        writeln!(self.out, "{}", line.trim_end())
    }
}
