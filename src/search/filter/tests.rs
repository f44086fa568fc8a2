use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rug::Integer;

use super::{Backend, Bars, Filter, Modulus};
use crate::Silent;
use crate::analysis::{Normalizer, Scorer, Scores};

fn scorer(modulus: &Integer, dims: &[usize]) -> (Scorer, Vec<(usize, f64)>) {
    let scorer = Scorer::new(modulus, 1, dims, Normalizer::Rogers).unwrap();
    let units = dims.iter().enumerate().map(|(i, &t)| (t, scorer.unit(i))).collect();
    (scorer, units)
}

fn exact(scorer: &Scorer, multipliers: &[u128]) -> Vec<Scores> {
    multipliers.iter().map(|&a| scorer.score(&[a.into()], 0.0, &Silent).unwrap().unwrap()).collect()
}

/// Multipliers that are random, tiny, near m, near √m, near m/2 or m/3, or of any shorter length.
fn awkward(modulus: &Integer, random: &[u128], short: bool) -> Vec<u128> {
    let root = modulus.clone().sqrt();
    let multiplier = |(i, &x): (usize, &u128)| {
        let near = x as u32 % 64;
        let value = match i % 8 {
            0 if short => Integer::from(near),
            1 if short => root.clone() + near - 32,
            2 if short => Integer::from(x >> (x % 128)),
            3 => modulus.clone() - near,
            4 => modulus.clone() / (2 + near % 2) + (x >> (x % 128)),
            _ => Integer::from(x),
        };
        value.modulo(modulus).max(1.into()).to_u128_wrapping()
    };
    random.iter().enumerate().map(multiplier).collect()
}

fn moduli() -> impl Strategy<Value = Integer> {
    let bits =
        prop_oneof![8..=128_u32, prop::sample::select(vec![48_u32, 49, 64, 65, 66, 67, 128])];
    (bits, any::<u128>(), 0..3).prop_map(|(bits, random, shape)| {
        let less = [0, random % 100, random >> (129 - bits)][shape as usize];
        (Integer::from(1) << bits) - less
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// The bars are the exact scores of some of the multipliers, so those are as close to being
    /// rejected as can be.
    #[test]
    fn nothing_that_reaches_the_bar_is_rejected(
        modulus in moduli(),
        random in prop::collection::vec(any::<u128>(), 1..70),
        dims in prop::sample::subsequence((2..=12).collect::<Vec<usize>>(), 1..=11),
        short in any::<bool>(),
    ) {
        let multipliers = awkward(&modulus, &random, short);
        let (scorer, units) = scorer(&modulus, &dims);
        let scores = exact(&scorer, &multipliers);
        let modulus = Modulus::new(&modulus).unwrap();
        for backend in Backend::available() {
            let mut filter = Filter::new(backend);
            for bar in scores.iter().step_by(5) {
                for (min, harmonic) in [(bar.min, 0.0), (0.0, bar.harmonic)] {
                    let bars = Bars::new(&units, min, harmonic);
                    let survivors = filter.survivors(&modulus, &bars, &multipliers);
                    for (place, scores) in (0..).zip(&scores) {
                        let copies = survivors.iter().filter(|&&it| it == place).count();
                        let least = usize::from(scores.min >= min && scores.harmonic >= harmonic);
                        prop_assert!((least..=1).contains(&copies), "{} at {place}", backend.name);
                    }
                }
            }
        }
    }
}

fn odd_multipliers(bits: u32, count: usize) -> Vec<u128> {
    let mut state = 1_u128;
    let draw = |_| {
        state = state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
        (state ^ state >> 64) >> (128 - bits) | 1
    };
    (0..count).map(draw).collect()
}

#[test]
fn nearly_all_that_fails_is_rejected() {
    for (bits, multiplier_bits) in [
        (20, 20),
        (31, 31),
        (48, 48),
        (64, 64),
        (64, 36),
        (80, 80),
        (104, 104),
        (66, 66),
        (96, 96),
        (128, 128),
        (128, 68),
    ] {
        let modulus = Integer::from(1) << bits;
        let multipliers = odd_multipliers(multiplier_bits, 1000);
        let (scorer, units) = scorer(&modulus, &[2, 3, 4, 5, 6, 7, 8]);
        let scores = exact(&scorer, &multipliers);
        for (min, harmonic) in [(0.6, 0.0), (0.65, 0.0), (0.0, 0.8)] {
            let passing =
                scores.iter().filter(|it| it.min >= min && it.harmonic >= harmonic).count();
            assert!(passing < 200 && (passing > 0 || min > 0.6), "{bits} bits: {passing}");
            for backend in Backend::available() {
                let (modulus, bars) =
                    (Modulus::new(&modulus).unwrap(), Bars::new(&units, min, harmonic));
                let survivors = Filter::new(backend).survivors(&modulus, &bars, &multipliers).len();
                let fair = passing..passing + passing / 4 + 5;
                assert!(fair.contains(&survivors), "{}, {bits} bits: {survivors}", backend.name);
            }
        }
    }
}

#[test]
fn dimensions_above_eight_reject_what_fails_there_and_nothing_else() {
    for (bits, first, last) in [(24, 2, 24), (40, 9, 14), (64, 2, 16), (100, 12, 12), (128, 2, 16)]
    {
        let (modulus, multipliers) = (Integer::from(1) << bits, odd_multipliers(bits, 300));
        let (scorer, units) = scorer(&modulus, &Vec::from_iter(first..=last));
        let scores = exact(&scorer, &multipliers);
        let mut ranked: Vec<usize> = (0..scores.len()).collect();
        ranked.sort_by(|&a, &b| scores[b].min.total_cmp(&scores[a].min));
        let bar = scores[ranked[20]].min;
        let passing: Vec<_> = ranked.into_iter().filter(|&it| scores[it].min >= bar).collect();
        let (modulus, bars) = (Modulus::new(&modulus).unwrap(), Bars::new(&units, bar, 0.0));
        for backend in Backend::available() {
            let survivors = Filter::new(backend).survivors(&modulus, &bars, &multipliers).to_vec();
            let case = format!("{}, {bits} bits: {survivors:?}", backend.name);
            assert!(passing.iter().all(|&place| survivors.contains(&(place as u32))), "{case}");
            // In so many dimensions a reduced basis sometimes lacks the shortest vector.
            assert!(survivors.len() < 2 * passing.len(), "{case}");
        }
    }
}
