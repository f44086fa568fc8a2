//! The quick tests of an MRG: what each side of a tile says of the period, and then the lattice.
//!
//! A component's primitivity, or the one coefficient that settles the norm, is tested once for a
//! whole tile. The rest of a single MRG's period costs more than its lattice, and comes last.

use rug::{Complete, Integer};

use super::super::Space;
use super::tiles::{Spot, Tiles};
use super::{Recursive, TileTest};
use crate::number::{add_mod, crt};
use crate::search::filter::{Backend, Bars, Filter, MARGIN, Modulus};
use crate::search::screen::{Floors, LEAST_USEFUL_SCORE, Screen};
use crate::{Monitor, Result};

/// The filter gets this many coefficients at once, so that some lanes are full in late dimensions.
const BATCH: usize = 1 << 17;

pub(super) struct TileScreen<'a> {
    space: &'a Recursive,
    tiles: &'a Tiles,
    shelves: Vec<Shelf>,
    filter: Filter,
    /// The candidates that wait for the filter, one after another.
    waiting: Vec<u128>,
}

/// What is known of the vectors of one side's block.
struct Shelf {
    test: TileTest,
    /// What a coefficient of 1 on this side adds to the equivalent generator's.
    weight: Integer,
    first: Option<Integer>,
    /// A bit for each vector, which is cleared if it fails.
    possible: Vec<u64>,
    has_passed: Vec<bool>,
    /// What each vector that has passed adds to the equivalent generator's coefficients.
    terms: Vec<u128>,
    /// A component's polynomial, times the other moduli, is a dual vector. These are their lengths.
    lengths: Vec<f64>,
}

impl Shelf {
    fn turn_to(&mut self, spot: &Spot, order: usize) {
        if self.first.as_ref() != Some(&spot.first) {
            self.first = Some(spot.first.clone());
            self.possible = vec![u64::MAX; spot.width / 64 + 2];
            self.has_passed = vec![false; spot.width];
            self.terms = vec![0; spot.width * order];
            self.lengths = vec![f64::INFINITY; spot.width];
        }
    }

    /// The 64 bits from `place` on.
    fn possible_from(&self, place: usize) -> u64 {
        let [low, high] = [0, 1].map(|i| u128::from(self.possible[place / 64 + i]));
        ((high << 64 | low) >> (place % 64)) as u64
    }
}

impl<'a> TileScreen<'a> {
    pub fn new(space: &'a Recursive, tiles: &'a Tiles, backend: Backend) -> Self {
        let shelf = |test: TileTest| {
            let own = if let TileTest::Primitivity(component) = test { component } else { 0 };
            let residues: Vec<_> = (0..space.moduli.len()).map(|j| (j == own).into()).collect();
            let (possible, has_passed, terms, lengths) = Default::default();
            let weight = crt(&residues, &space.moduli);
            Shelf { test, weight, first: None, possible, has_passed, terms, lengths }
        };
        let shelves = TileTest::of_sides(space.moduli.len()).into_iter().map(shelf).collect();
        Self { space, tiles, shelves, filter: Filter::new(backend), waiting: Vec::new() }
    }

    /// Tests a vector that has not been tested yet.
    #[cold]
    fn passes(&mut self, side: usize, at: (&Spot, usize), monitor: &dyn Monitor) -> Result<bool> {
        monitor.check()?;
        let (space, shelf, place) = (self.space, &mut self.shelves[side], at.1);
        let values = self.tiles.sides[side].at(&(&at.0.first + place).complete());
        let (passes, first_lag) = match shelf.test {
            TileTest::Nothing => (true, 0),
            TileTest::Norm => (space.tests[0].admits_last(&values[0], monitor)?, space.order - 1),
            TileTest::Primitivity(j) => (space.is_primitive(j, &values, monitor)?, 0),
        };
        if passes {
            shelf.has_passed[place] = true;
            if let TileTest::Primitivity(j) = shelf.test {
                let others = (&space.modulus / &space.moduli[j]).complete().to_f64();
                shelf.lengths[place] =
                    others * values.iter().map(Integer::to_f64).fold(1.0, f64::hypot);
            }
            for (term, value) in
                shelf.terms[place * space.order + first_lag..].iter_mut().zip(values)
            {
                *term = (value * &shelf.weight).modulo(&space.modulus).to_u128_wrapping();
            }
        } else {
            shelf.possible[place / 64] &= !(1 << (place % 64));
        }
        Ok(passes)
    }

    /// Calls `visit` with the offset and the places of each of the `count` candidates from `index`
    /// on whose vectors all pass.
    fn for_each_passing(
        &mut self,
        (index, count): (&Integer, usize),
        monitor: &dyn Monitor,
        mut visit: impl FnMut(&mut Self, usize, &[usize]) -> Result<()>,
    ) -> Result<()> {
        let (mut done, mut places) = (0, vec![0; self.shelves.len()]);
        while done < count {
            monitor.check()?;
            let (mut spots, room) = self.tiles.locate(&(index + done).complete());
            for (shelf, spot) in self.shelves.iter_mut().zip(&spots) {
                shelf.turn_to(spot, self.space.order);
            }
            let end = count.min(done + room);
            while done < end {
                let (mut length, mut possible) = ((end - done).min(64), u64::MAX);
                for (shelf, spot) in self.shelves.iter().zip(&spots) {
                    length = length.min(spot.width - spot.place);
                    possible &= shelf.possible_from(spot.place);
                }
                possible &= u64::MAX >> (64 - length);
                'candidates: while possible != 0 {
                    let step = possible.trailing_zeros() as usize;
                    possible &= possible - 1;
                    for (side, spot) in spots.iter().enumerate() {
                        let place = spot.place + step;
                        places[side] = place;
                        if !self.shelves[side].has_passed[place]
                            && !self.passes(side, (spot, place), monitor)?
                        {
                            continue 'candidates;
                        }
                    }
                    visit(self, done + step, &places)?;
                }
                done += length;
                spots.iter_mut().for_each(|spot| spot.place = (spot.place + length) % spot.width);
            }
        }
        Ok(())
    }

    /// Adds the sides' terms, for a modulus that fits.
    fn enqueue(&mut self, places: &[usize], modulus: u128) {
        let (order, start) = (self.space.order, self.waiting.len());
        self.waiting.extend_from_slice(&self.shelves[0].terms[places[0] * order..][..order]);
        for (shelf, place) in self.shelves.iter().zip(places).skip(1) {
            for (sum, &term) in self.waiting[start..].iter_mut().zip(&shelf.terms[place * order..])
            {
                *sum = add_mod(*sum, term, modulus);
            }
        }
    }

    fn filter_waiting(&mut self, modulus: &Modulus, bars: &Bars, to: &mut Vec<Vec<Integer>>) {
        let order = self.space.order;
        for &place in self.filter.recurrence_survivors(modulus, order, bars, &self.waiting) {
            let coefficients = &self.waiting[place as usize * order..][..order];
            to.push(coefficients.iter().map(|&a| a.into()).collect());
        }
        self.waiting.clear();
    }
}

impl Screen for TileScreen<'_> {
    fn survivors(
        &mut self,
        index: &Integer,
        count: usize,
        floors: Floors<'_>,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Vec<Integer>>> {
        let (space, mut survivors) = (self.space, Vec::new());
        let Floors { units, min_score, harmonic_score } = floors;
        let Some(modulus) = Modulus::new(&space.modulus) else {
            let scorer = space.scorer.as_ref().filter(|_| min_score >= LEAST_USEFUL_SCORE);
            self.for_each_passing((index, count), monitor, |_, offset, _| {
                monitor.check()?;
                let candidate = space.at(&(index + offset).complete());
                let scores = scorer.map(|scorer| scorer.score(&candidate, min_score, monitor));
                if scores.transpose()? != Some(None) {
                    survivors.push(candidate);
                }
                Ok(())
            })?;
            return Ok(survivors);
        };
        let is_useful = min_score.max(harmonic_score) >= LEAST_USEFUL_SCORE;
        let bars = Bars::new(if is_useful { units } else { &[] }, min_score, harmonic_score);
        let word = space.modulus.to_u128_wrapping();
        let first_unit =
            units.iter().find(|&&(t, _)| t > space.order).map_or(0.0, |&(_, unit)| unit);
        let least_length = min_score * first_unit * (1.0 - MARGIN);
        self.waiting.clear();
        self.for_each_passing((index, count), monitor, |screen, _, places| {
            if screen.shelves.iter().zip(places).all(|(it, &at)| it.lengths[at] >= least_length) {
                screen.enqueue(places, word);
            }
            if screen.waiting.len() >= BATCH {
                screen.filter_waiting(&modulus, &bars, &mut survivors);
            }
            Ok(())
        })?;
        self.filter_waiting(&modulus, &bars, &mut survivors);
        Ok(survivors)
    }
}
