//! A filter that can only be wrong in the safe direction.
//!
//! It rejects a multiplier only when it holds exact, non-zero dual vectors that are too short.
//! Everything else survives for the exact test, so results are the same on every processor.

mod backend;
mod exact;
mod extend;
mod kernel;
mod lanes;
mod plane;
mod queue;
mod recurrence;
mod reduce;
mod stage;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::ops::Range;

use rug::Integer;

pub(crate) use backend::Backend;
use exact::{LIMB_BITS, UNIT};
use queue::Queue;

/// The kernel for multipliers works in dimensions 2 to this one, the last whose best lattice is
/// known. Above it, a multiplier is a recurrence of order 1.
const TOP_DIMENSION: usize = 8;
/// Fewer multipliers than this cost less in the exact test than in lanes that are nearly all empty.
const FEWEST_FOR_LANES: usize = 4;
/// Every bar is lowered by this share, which is far above the rounding error of a length.
pub(super) const MARGIN: f64 = 1e-9;
/// No score passes this. Up to dimension 8 none passes 1, but above it a normalizer may be only the
/// best lattice known, and Rogers's bound allows lengths up to 16% greater.
const HIGHEST_SCORE: f64 = 1.2;

/// A modulus of at most 2^128, as the kernel needs it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Modulus {
    bits: u32,
    approximate: f64,
    /// Its value modulo 2^128.
    wrapped: u128,
    limbs: [f64; 6],
    /// Its t-th root, at index t.
    roots: [f64; 6],
}

impl Modulus {
    pub fn new(modulus: &Integer) -> Option<Self> {
        let bits = Integer::from(modulus - 1).significant_bits();
        // The last limb in use takes any bit left over, as that of 2^66 is.
        let used = if bits <= kernel::THREE_LIMB_BITS { 3 } else { 6 };
        let limbs = std::array::from_fn(|i| {
            let rest = Integer::from(modulus >> (i * LIMB_BITS));
            if i + 1 < used { rest.keep_bits(LIMB_BITS as u32) } else { rest }.to_f64()
        });
        let approximate = modulus.to_f64();
        let roots = std::array::from_fn(|t| approximate.powf(1.0 / t as f64));
        let wrapped = modulus.to_u128_wrapping();
        (bits <= 128).then_some(Self { bits, approximate, wrapped, limbs, roots })
    }
}

/// What one dimension asks, in the kernel's units.
#[derive(Debug, Clone, Copy, Default)]
struct Bar {
    squared_length: f64,
    /// The most that this dimension adds to the weighted scores, or 0 if those have no bar.
    weight: f64,
    /// The weighted score of a unit of length.
    gain: f64,
}

/// What a multiplier must reach to survive.
pub(super) struct Bars {
    /// From dimension 2 on.
    dimensions: Vec<Bar>,
    /// How much weighted score a multiplier can lose, against perfect scores, and still reach the
    /// harmonic bar, if there is one.
    slack: Option<f64>,
}

impl Bars {
    /// `units` pairs each dimension with the length that scores 1 in it.
    pub fn new(units: &[(usize, f64)], min_score: f64, harmonic_score: f64) -> Self {
        let (mut dimensions, mut slack) = (Vec::new(), 0.0);
        for &(t, unit) in units {
            let weight = 1.0 / (t - 1) as f64;
            let highest = if t <= TOP_DIMENSION { 1.0 } else { HIGHEST_SCORE };
            slack += weight * (highest - harmonic_score + MARGIN);
            if t <= recurrence::TOP_DIMENSION {
                dimensions.resize(dimensions.len().max(t - 1), Bar::default());
                dimensions[t - 2] = Bar {
                    squared_length: (min_score * unit * UNIT).powi(2) * (1.0 - MARGIN),
                    weight: if harmonic_score > 0.0 { weight * highest } else { 0.0 },
                    gain: weight / (unit * UNIT),
                };
            }
        }
        Self { dimensions, slack: (harmonic_score > 0.0).then_some(slack) }
    }

    /// The same, with no test above the last dimension up to [`TOP_DIMENSION`] that has a bar.
    fn low_dimensions(&self) -> Self {
        let low = &self.dimensions[..self.dimensions.len().min(TOP_DIMENSION - 1)];
        let last = low.iter().rposition(|bar| bar.gain > 0.0);
        Self { dimensions: low[..last.map_or(0, |last| last + 1)].to_vec(), slack: self.slack }
    }
}

/// One call of the kernel.
struct Job<'a> {
    modulus: &'a Modulus,
    bars: &'a Bars,
    /// How many of the multipliers make one candidate: a_1 to a_k, for a recurrence of order k.
    /// `None` takes the kernel for multipliers.
    order: Option<usize>,
    multipliers: &'a [u128],
    /// The places of the multipliers now being loaded.
    batch: Range<usize>,
    /// The candidates that wait for each dimension from 2 on, and last those that passed them all.
    queues: &'a mut [Queue; TOP_DIMENSION],
    /// The recurrences that wait for each dimension past their order.
    stacks: &'a mut Vec<Queue>,
    /// The last call's buffers for recurrences, whose type depends on the back end. Allocating
    /// them anew would take a quarter of a search to dimension 24.
    spare_work: &'a mut Option<Box<dyn Any>>,
    survivors: &'a mut Vec<u32>,
}

/// One thread's filter, with its buffers.
pub(super) struct Filter {
    backend: Backend,
    queues: [Queue; TOP_DIMENSION],
    stacks: Vec<Queue>,
    spare_work: Option<Box<dyn Any>>,
    survivors: Vec<u32>,
}

impl Filter {
    pub fn new(backend: Backend) -> Self {
        Self {
            backend,
            queues: Default::default(),
            stacks: Vec::new(),
            spare_work: None,
            survivors: Vec::new(),
        }
    }

    /// The places in `multipliers`, each below the modulus, of those that may reach the bars.
    pub fn survivors(&mut self, modulus: &Modulus, bars: &Bars, multipliers: &[u128]) -> &[u32] {
        self.run(modulus, None, &bars.low_dimensions(), multipliers);
        if bars.dimensions.len() >= TOP_DIMENSION && self.survivors.len() >= FEWEST_FOR_LANES {
            let places = self.survivors.clone();
            let left: Vec<u128> = places.iter().map(|&place| multipliers[place as usize]).collect();
            self.run(modulus, Some(1), bars, &left);
            self.survivors.iter_mut().for_each(|place| *place = places[*place as usize]);
        }
        &self.survivors
    }

    /// The ascending places of the recurrences that may reach the bars. Each has `order` of the
    /// `coefficients`, which are below the modulus.
    pub fn recurrence_survivors(
        &mut self,
        modulus: &Modulus,
        order: usize,
        bars: &Bars,
        coefficients: &[u128],
    ) -> &[u32] {
        self.run(modulus, Some(order), bars, coefficients);
        self.survivors.sort_unstable();
        &self.survivors
    }

    fn run(&mut self, modulus: &Modulus, order: Option<usize>, bars: &Bars, multipliers: &[u128]) {
        let Self { backend, queues, stacks, spare_work, survivors } = self;
        survivors.clear();
        let batch = 0..0;
        backend.run(&mut Job {
            modulus,
            bars,
            order,
            multipliers,
            batch,
            queues,
            stacks,
            spare_work,
            survivors,
        });
    }
}
