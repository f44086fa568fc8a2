use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::Integer;

use super::super::{Backend, Bars, Filter, Modulus};
use crate::Silent;
use crate::analysis::{Normalizer, Scorer, Scores};
use crate::number::crt;

/// Recurrences of one modulus and order, with their exact scores.
struct Sample {
    modulus: Modulus,
    order: usize,
    units: Vec<(usize, f64)>,
    coefficients: Vec<u128>,
    scores: Vec<Scores>,
}

impl Sample {
    fn new(modulus: &Integer, order: usize, dims: &[usize], coefficients: Vec<u128>) -> Self {
        let scorer = Scorer::new(modulus, order, dims, Normalizer::Rogers).unwrap();
        let units = dims.iter().enumerate().map(|(i, &t)| (t, scorer.unit(i))).collect();
        let score = |words: &[u128]| {
            let coefficients: Vec<Integer> = words.iter().map(|&a| a.into()).collect();
            scorer.score(&coefficients, 0.0, &Silent).unwrap().unwrap()
        };
        let scores = coefficients.chunks(order).map(score).collect();
        Self { modulus: Modulus::new(modulus).unwrap(), order, units, coefficients, scores }
    }

    fn passing(&self, (min, harmonic): (f64, f64)) -> Vec<u32> {
        let passes = |it: &Scores| it.min >= min && it.harmonic >= harmonic;
        (0..).zip(&self.scores).filter(|(_, it)| passes(it)).map(|(place, _)| place).collect()
    }

    fn survivors(&self, filter: &mut Filter, (min, harmonic): (f64, f64)) -> Vec<u32> {
        let bars = Bars::new(&self.units, min, harmonic);
        filter.recurrence_survivors(&self.modulus, self.order, &bars, &self.coefficients).to_vec()
    }
}

/// Coefficients that are random, zero, tiny, of any shorter length and either sign, or near m/2 or m/3.
fn awkward(modulus: &Integer, order: usize, count: usize, rng: &mut StdRng) -> Vec<u128> {
    let mut coefficients = Vec::new();
    for _ in 0..count {
        let (share, shared_shape) = (rng.random_range(0..3), rng.random_range(0..6));
        for _ in 0..order {
            let x: u128 = rng.random();
            let value = match [5, shared_shape, rng.random_range(0..8)][share] {
                0 => Integer::ZERO,
                1 => Integer::from(x % 64) - 32,
                2 => Integer::from(x >> (x % 128)),
                3 => -Integer::from(x >> (x % 128)),
                4 => modulus.clone() / (2 + x % 2) + (x >> (x % 128)),
                _ => Integer::from(x),
            };
            coefficients.push(value.modulo(modulus).to_u128_wrapping());
        }
    }
    coefficients
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 80, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// The bars are the exact scores of some of the recurrences, so those are as close to being
    /// rejected as can be.
    #[test]
    fn nothing_that_reaches_the_bar_is_rejected(
        bits in prop_oneof![2..=128_u32, prop::sample::select(vec![31_u32, 32, 64, 126, 128])],
        order in prop_oneof![4 => 1..=7_usize, 1 => 8..=11_usize],
        dims in prop::sample::subsequence((2..=13).collect::<Vec<usize>>(), 1..=12),
        (count, seed) in (1..50_usize, any::<u64>()),
    ) {
        let mut rng = StdRng::seed_from_u64(seed);
        let less = [1, rng.random::<u128>() >> (129 - bits)][rng.random_range(0..2)].max(1);
        let modulus = (Integer::from(1) << bits) - less;
        // Up to the order every recurrence scores alike, which would hide the other dimensions.
        let dims: Vec<usize> = dims.into_iter().filter(|&t| t > order || seed % 4 == 0).collect();
        prop_assume!(!dims.is_empty());
        let sample = Sample::new(&modulus, order, &dims, awkward(&modulus, order, count, &mut rng));
        for backend in Backend::available() {
            let mut filter = Filter::new(backend);
            for bar in sample.scores.iter().step_by(6) {
                for floors in [(bar.min, 0.0), (0.0, bar.harmonic)] {
                    let survivors = sample.survivors(&mut filter, floors);
                    prop_assert!(survivors.is_sorted_by(|a, b| a < b));
                    prop_assert!(survivors.iter().all(|&place| (place as usize) < count));
                    for place in sample.passing(floors) {
                        prop_assert!(survivors.contains(&place), "{} at {place}", backend.name);
                    }
                }
            }
        }
    }
}

#[test]
fn nearly_all_that_fails_is_rejected() {
    for (bits, order, top, coefficient_bits) in [
        (10_u32, 2, 8, 10_u32),
        (31, 2, 8, 31),
        (32, 3, 8, 32),
        (32, 3, 8, 26),
        (31, 7, 8, 31),
        (48, 4, 8, 48),
        (64, 2, 8, 64),
        (64, 3, 16, 64),
        (64, 3, 8, 50),
        (64, 5, 12, 64),
        (90, 3, 8, 90),
        (126, 3, 10, 126),
        (128, 2, 8, 128),
        (128, 7, 8, 128),
        (31, 12, 15, 31),
    ] {
        let modulus = (Integer::from(1) << bits) - 3_u32;
        let mut rng = StdRng::seed_from_u64(bits.into());
        let draw = |_| rng.random::<u128>() >> (128 - coefficient_bits);
        let coefficients = (0..200 * order).map(draw).map(|a| a % modulus.to_u128_wrapping());
        let dims: Vec<usize> = (order + 1..=top).collect();
        let sample = Sample::new(&modulus, order, &dims, coefficients.collect());
        // Bars that a tenth of the sample reaches.
        let decile = |score: fn(&Scores) -> f64| {
            let mut scores: Vec<f64> = sample.scores.iter().map(score).collect();
            scores.sort_by(f64::total_cmp);
            scores[180]
        };
        let harmonic = (top <= 8).then(|| (0.0, decile(|it| it.harmonic)));
        for floors in [(decile(|it| it.min), 0.0)].into_iter().chain(harmonic) {
            let passing = sample.passing(floors).len();
            for backend in Backend::available() {
                let survivors = sample.survivors(&mut Filter::new(backend), floors).len();
                let (name, fair) = (backend.name, passing..passing + passing / 4);
                assert!(
                    fair.contains(&survivors),
                    "{name}, {bits} bits, order {order}: {survivors}"
                );
            }
        }
    }
}

/// A lattice that is far from a cube overruns the plan, but shows its short row first.
#[test]
fn small_coefficients_are_rejected() {
    let mut rng = StdRng::seed_from_u64(2);
    for (bits, small) in [(32_u32, 8_u32), (32, 21), (63, 32), (64, 4), (126, 30), (126, 80)] {
        let modulus = (Integer::from(1) << bits) - 3_u32;
        let coefficients = (0..120).map(|_| rng.random::<u128>() >> (128 - small)).collect();
        let sample = Sample::new(&modulus, 3, &[4, 5, 6], coefficients);
        for backend in Backend::available() {
            assert_eq!(sample.survivors(&mut Filter::new(backend), (0.5, 0.0)), [0; 0], "{bits}");
        }
    }
}

/// L'Ecuyer (1999) gives M_32 = 0.63359.
#[test]
fn mrg32k3a_survives_just_up_to_its_published_score() {
    let moduli = [4_294_967_087_u64, 4_294_944_443].map(Integer::from);
    let columns = [[0, 527_612], [1_403_580, 0], [-810_728, -1_370_589]];
    let combined = |column: [i32; 2]| crt(&column.map(Integer::from), &moduli).to_u128_wrapping();
    let dims: Vec<usize> = (4..=32).collect();
    let sample = Sample::new(&moduli.iter().product(), 3, &dims, columns.map(combined).into());
    for backend in Backend::available() {
        let mut filter = Filter::new(backend);
        assert_eq!(sample.survivors(&mut filter, (0.63359, 0.0)), [0]);
        assert_eq!(sample.survivors(&mut filter, (0.64, 0.0)), [0; 0]);
    }
}

/// Their lattices hold m_2·P_1 − m_1·P_2, which is far shorter than the rows of the early rounds.
#[test]
fn close_moduli_with_small_coefficients_are_settled() {
    let (mut rng, top) = (StdRng::seed_from_u64(3), 1_u64 << 63);
    let moduli = [top - 6645, top - 21129].map(Integer::from);
    for (order, bits) in [(2, 25), (3, 32), (3, 35), (3, 45)] {
        let mut small = || Integer::from(rng.random::<i64>() >> (63 - bits));
        let combined = |_| crt(&[small(), small()], &moduli).to_u128_wrapping();
        let coefficients = (0..100 * order).map(combined).collect();
        let dims: Vec<usize> = (order + 1..=6).collect();
        let sample = Sample::new(&moduli.iter().product(), order, &dims, coefficients);
        for backend in Backend::available() {
            let survivors = sample.survivors(&mut Filter::new(backend), (0.65, 0.0));
            assert_eq!(survivors, sample.passing((0.65, 0.0)), "{order}, {bits} bits");
        }
    }
}
