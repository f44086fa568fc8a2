//! Periods against walked cycles and published values.

use std::collections::HashMap;
use std::hash::Hash;
use std::time::Duration;

use modulant::analysis::{Period, PeriodOptions, Proof, period};
use modulant::generator::Generator;
use modulant::{Integer, Silent};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::ops::Pow;

/// The tail and the cycle of a start.
fn walk<T: Clone + Eq + Hash>(mut state: T, step: impl Fn(&T) -> T) -> (u64, u64) {
    let mut seen = HashMap::new();
    loop {
        let now = seen.len() as u64;
        if let Some(first) = seen.insert(state.clone(), now) {
            return (first, now - first);
        }
        state = step(&state);
    }
}

fn integers(values: &[u64]) -> Vec<Integer> {
    values.iter().map(|&n| n.into()).collect()
}

fn options(change: impl FnOnce(&mut PeriodOptions)) -> PeriodOptions {
    let mut options = PeriodOptions::default();
    change(&mut options);
    options
}

fn with(generator: &Generator, options: &PeriodOptions) -> Period {
    period(generator, options, &Silent).unwrap().period
}

fn of(generator: &Generator) -> Period {
    with(generator, &PeriodOptions::default())
}

fn seeded(generator: &Generator, seed: &[u64]) -> Generator {
    generator.clone().with_seed(&integers(seed)).unwrap()
}

fn small(n: &Option<Integer>) -> u64 {
    n.as_ref().and_then(Integer::to_u64).unwrap()
}

fn orbit(generator: &Generator, seed: &[u64]) -> (u64, u64) {
    let period = of(&seeded(generator, seed));
    (period.tail.unwrap(), small(&period.length))
}

fn conditions_hold(period: &Period) -> bool {
    period.conditions.iter().all(|it| it.holds.unwrap())
}

fn combination(moduli: &[u64], multipliers: &[u64]) -> Generator {
    let parts: Vec<_> = integers(moduli).into_iter().zip(integers(multipliers)).collect();
    Generator::combination(&parts, None).unwrap()
}

/// Every vector whose entries run from `least` up to each bound.
fn vectors(least: u64, bounds: &[u64]) -> Vec<Vec<u64>> {
    bounds.iter().fold(vec![Vec::new()], |heads, &bound| {
        let longer = |head: Vec<u64>| (least..bound).map(move |n| [&head[..], &[n]].concat());
        heads.into_iter().flat_map(longer).collect()
    })
}

fn mrg_step(m: u64, coefficients: &[u64], state: &[u64]) -> Vec<u64> {
    let next = coefficients.iter().zip(state.iter().rev()).map(|(a, x)| a * x).sum::<u64>() % m;
    [&state[1..], &[next]].concat()
}

#[test]
fn every_small_lcg_agrees_with_its_walk() {
    for m in (2..=18).chain([24, 27, 32]) {
        let mut best_without_increment = 0;
        for (a, c) in (1..m).flat_map(|a| (0..m).map(move |c| (a, c))) {
            let generator = Generator::lcg(m, a, c).unwrap();
            let walks: Vec<_> = (0..m).map(|x| walk(x, |x| (a * x + c) % m)).collect();
            for x in 0..m {
                assert_eq!(orbit(&generator, &[x]), walks[x as usize], "{m} {a} {c} {x}");
            }
            let (period, longest) = (of(&generator), walks.iter().map(|it| it.1).max().unwrap());
            assert_eq!(small(&period.length), longest);
            assert_eq!(period.is_maximal, Some(longest == small(&period.maximum)));
            assert_eq!(period.is_maximal, Some(conditions_hold(&period)), "{m} {a} {c}");
            let stuck: Vec<_> = (1..m).filter(|x| (a * x + c) % m == *x).take(10).collect();
            assert_eq!(period.stuck_seeds, integers(&stuck));
            if c == 0 {
                best_without_increment = longest.max(best_without_increment);
            }
        }
        assert_eq!(small(&of(&Generator::mcg(m, 1).unwrap()).maximum), best_without_increment);
    }
}

#[test]
fn lcgs_with_high_prime_powers_agree_with_their_walks() {
    let mut rng = StdRng::seed_from_u64(1);
    for _ in 0..1500 {
        let mut smooth = || {
            let powers = [(2u64, 7), (3, 4), (5, 3), (11, 3)];
            powers.map(|(p, bound)| p.pow(rng.random_range(0..bound))).iter().product::<u64>()
        };
        let (m, near, c, x) = (smooth(), smooth(), smooth() * (smooth() % 3), smooth());
        let a = near + [0, 1, m - 1, 7][rng.random_range(0..4)];
        if let (true, Ok(generator)) = (m < 20_000, Generator::lcg(m, a, c)) {
            assert_eq!(
                orbit(&generator, &[x]),
                walk(x % m, |x| (a * x + c) % m),
                "{m} {a} {c} {x}"
            );
        }
    }
}

#[test]
fn output_bits_and_tuples_agree_with_the_sequence() {
    let mut rng = StdRng::seed_from_u64(2);
    for _ in 0..3000 {
        let [a, c, x] = [1, 0, 0].map(|least| rng.random_range(least..32u64));
        let (high, t) = (rng.random_range(0..5), rng.random_range(1..13));
        let low = rng.random_range(0..=high);
        let step = |x: &u64| (a * x + c) % 32;
        let values = std::iter::successors(Some(x), |x| Some(step(x))).skip(5).take(64);
        let bits: Vec<_> = values.map(|x| (x % (2 << high)) >> low).collect();
        let repeat = (1..).find(|&n| bits[n..] == bits[..64 - n]).unwrap();
        let asked = options(|it| (it.output_bits, it.tuples) = (Some((low, high)), vec![t]));
        let period = with(&seeded(&Generator::lcg(32, a, c).unwrap(), &[x]), &asked);
        assert_eq!(small(&period.output_length), repeat as u64, "{a} {c} {x} {low}..{high}");
        assert_eq!(
            small(&period.tuples[0].length),
            walk(x, |x| (0..t).fold(*x, |x, _| step(&x))).1
        );
    }
}

/// Checks every vector of multipliers, and gives the share that reaches the maximum.
fn share_of_maximal_vectors(moduli: &[u64]) -> f64 {
    let maximum = moduli.iter().map(|m| m - 1).product::<u64>() >> (moduli.len() - 1);
    let all = vectors(1, moduli);
    let maximal = all.iter().filter(|a| {
        let (mut state, mut walked) = (a.to_vec(), 1);
        while state.iter().any(|&x| x != 1) {
            (0..a.len()).for_each(|j| state[j] = state[j] * a[j] % moduli[j]);
            walked += 1;
        }
        let period = of(&combination(moduli, a));
        assert_eq!((small(&period.length), small(&period.maximum)), (walked, maximum));
        assert_eq!(period.conditions.len(), 3);
        assert_eq!(conditions_hold(&period), walked == maximum, "{moduli:?} {a:?}");
        walked == maximum
    });
    maximal.count() as f64 / all.len() as f64
}

#[test]
fn sakamoto_and_moritos_conditions_hold_just_when_the_period_is_maximal() {
    let primes = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    for (j, &second) in primes.iter().enumerate() {
        for (i, &first) in primes[..j].iter().enumerate() {
            share_of_maximal_vectors(&[first, second]);
            for &third in primes[..i].iter().filter(|_| second < 20) {
                share_of_maximal_vectors(&[first, second, third]);
            }
        }
    }
}

/// All but 1 and m − 1 serve as multipliers, and half of those are primitive roots.
#[test]
fn with_safe_primes_about_one_vector_in_two_to_the_j_fails() {
    for moduli in [&[83, 107][..], &[11, 23, 47]] {
        let usable: f64 = moduli.iter().map(|&m| (m - 3) as f64 / (m - 1) as f64).product();
        let expected = usable * (1.0 - 0.5f64.powi(moduli.len() as i32));
        assert!((share_of_maximal_vectors(moduli) - expected).abs() < 1e-12);
    }
}

#[test]
fn combinations_of_composite_moduli_agree_with_their_walks() {
    let mut rng = StdRng::seed_from_u64(3);
    for moduli in [[16, 27, 7], [2, 15, 49], [12, 25, 11]] {
        for _ in 0..200 {
            let [a, x] = [1, 0].map(|least| moduli.map(|m| rng.random_range(least..m)));
            let walked = walk(x, |x| std::array::from_fn(|j| x[j] * a[j] % moduli[j]));
            assert_eq!(orbit(&combination(&moduli, &a), &x), walked);
        }
    }
}

#[test]
fn multiply_with_carry_agrees_with_its_walk() {
    for (base, lag, complementary) in
        (3..=10).flat_map(|b| [(b, 1, false), (b, 1, true), (b, 2, false), (b, 2, true)])
    {
        for a in 1..=base {
            let make = if complementary { Generator::cmwc } else { Generator::mwc };
            let generator = make(base, a, lag).unwrap();
            let step = |state: &Vec<u64>| {
                let t = a * state[0] + state[lag];
                let digit = if complementary { base - 1 - t % base } else { t % base };
                [&state[1..lag], &[digit, t / base]].concat()
            };
            let states = vectors(0, &[vec![base; lag], vec![a]].concat());
            for state in states.iter().step_by(1 + states.len() / 12) {
                assert_eq!(orbit(&generator, state), walk(state.clone(), step), "{generator:?}");
            }
            let period = of(&generator);
            assert!(small(&period.maximum).is_multiple_of(small(&period.length)));
        }
    }
}

#[test]
fn every_small_mrg_agrees_with_its_walk() {
    let mut rng = StdRng::seed_from_u64(4);
    let primes = [(2, 8), (3, 5), (5, 3), (7, 3), (13, 2)];
    let composites = [(4, 4), (8, 3), (9, 2), (6, 3), (12, 2), (15, 2), (16, 2), (27, 2)];
    for (m, k) in primes.into_iter().chain(composites) {
        for a in vectors(0, &vec![m; k]).into_iter().filter(|a| a[k - 1] != 0) {
            let generator = Generator::mrg(m, &integers(&a)).unwrap();
            let walked = |seed: &[u64]| walk(seed.to_vec(), |state| mrg_step(m, &a, state));
            let (period, mut impulse) = (of(&generator), vec![0; k]);
            impulse[k - 1] = 1;
            let (longest, maximum) = (walked(&impulse).1, small(&period.maximum));
            assert_eq!(small(&period.length), longest, "{m} {a:?}");
            assert!(longest <= maximum && period.is_maximal == Some(longest == maximum));
            assert!(longest == maximum || !conditions_hold(&period), "{m} {a:?}");
            for scale in [1, 1, 2, 3, m] {
                let seed: Vec<_> = (0..k).map(|_| rng.random_range(0..m) * scale % m).collect();
                let expected = walked(&seed);
                assert_eq!(orbit(&generator, &seed), expected, "{m} {a:?} {seed:?}");
                assert!(longest.is_multiple_of(expected.1));
            }
        }
    }
}

#[test]
fn combined_mrgs_agree_with_their_walks() {
    let mut rng = StdRng::seed_from_u64(5);
    for (m, n) in [(3, 5), (7, 11), (2, 7), (9, 4)] {
        for _ in 0..100 {
            let mut draw = |m, k| (0..k).map(|_| rng.random_range(1..m)).collect::<Vec<u64>>();
            let (a, b, x, y) = (draw(m, 3), draw(n, 2), draw(m, 3), draw(n, 2));
            let parts = [(m.into(), integers(&a)), (n.into(), integers(&b))];
            let generator = Generator::combined_mrg(&parts).unwrap();
            let seed = [&x[..], &y].concat();
            let walked = walk((x, y), |(x, y)| (mrg_step(m, &a, x), mrg_step(n, &b, y)));
            assert_eq!(orbit(&generator, &seed), walked);
            assert!(walked.1 <= small(&of(&generator).maximum));
        }
    }
}

#[test]
fn acorn_agrees_with_its_walk() {
    let mut rng = StdRng::seed_from_u64(6);
    for (m, k) in [2, 7, 16, 27, 30, 36, 50].into_iter().flat_map(|m| (1..=9).map(move |k| (m, k)))
    {
        let generator = Generator::acorn(k, m).unwrap();
        let step = |state: &Vec<u64>| {
            let mut next = state.clone();
            (1..=k).for_each(|i| next[i] = (next[i] + next[i - 1]) % m);
            next
        };
        assert_eq!(small(&of(&generator).length), walk([vec![1], vec![0; k]].concat(), step).1);
        for _ in 0..20 {
            let (cut, scale) = (rng.random_range(0..=k), rng.random_range(1..=m));
            let value = |i| rng.random_range(0..m) * if i < cut { scale } else { 1 } % m;
            let seed: Vec<_> = (0..=k).map(value).collect();
            assert_eq!(orbit(&generator, &seed), walk(seed.clone(), step), "{m} {seed:?}");
        }
    }
}

#[test]
fn published_periods_are_reproduced() {
    let less_one = |m: u32, k: u32| Integer::from(m).pow(k) - 1u32;
    let mrg32k3a = less_one(4_294_967_087, 3) * less_one(4_294_944_443, 3) / 2;
    for (name, length, proof) in [
        ("nag-basic", Integer::from(1) << 57, Proof::Proven),
        ("wichmann-hill-1982", 6_953_607_871_644u64.into(), Proof::Proven),
        ("mrg32k3a", mrg32k3a, Proof::Proven),
        ("dx-47-4b", less_one((1 << 31) - 1, 47), Proof::Probable),
        ("mt19937", less_one(2, 19937), Proof::Proven),
    ] {
        let period = of(&Generator::named(name).unwrap());
        assert!(conditions_hold(&period), "{name}");
        assert_eq!(
            (period.length, period.is_maximal, period.proof),
            (Some(length), Some(true), proof)
        );
    }
}

/// Knuth gives 2^(e−1)·(2^55 − 1) for Mitchell and Moore's additive generator modulo 2^e.
#[test]
fn the_lagged_fibonacci_generator_has_knuths_period() {
    let coefficients: Vec<_> = (1..=55).map(|lag| u64::from(lag == 24 || lag == 55)).collect();
    let period = of(&Generator::mrg(1u64 << 32, &integers(&coefficients)).unwrap());
    assert_eq!(period.length, Some(Integer::from((1u64 << 55) - 1) << 31));
}

#[test]
fn an_unfactored_number_is_named_and_a_hint_completes_the_proof() {
    let [q, r] = [3, 5].map(|base| Integer::from(base).pow(100).next_prime());
    let hard = q.clone() * &r;
    let m = (1..)
        .map(|i| hard.clone() * 2 * i + 1u32)
        .find(|m: &Integer| m.is_probably_prime(25) != rug::integer::IsPrime::No);
    let generator = Generator::mcg(m.unwrap(), 9).unwrap();
    let hurried = options(|it| it.factor_time = Duration::ZERO);
    let partial = with(&generator, &hurried);
    assert_eq!((partial.proof, &partial.length), (Proof::Incomplete, &None));
    assert_eq!(partial.unfactored, [hard]);
    assert_eq!(partial.is_maximal, Some(false), "a square is no primitive root");
    let hinted = options(|it| (it.factor_time, it.factors) = (Duration::ZERO, vec![q]));
    let length = with(&generator, &hinted).length.unwrap();
    assert!(length.is_divisible(&partial.multiple_of.unwrap()));
    assert!(partial.divides.unwrap().is_divisible(&length));
}

#[test]
fn a_full_period_needs_no_factors() {
    let m: Integer = [3, 5].map(|base| Integer::from(base).pow(100).next_prime()).iter().product();
    let generator = Generator::lcg(m.clone().square(), m.clone() + 1, 1).unwrap();
    let period = with(&generator, &options(|it| it.factor_time = Duration::ZERO));
    assert_eq!((period.length, period.proof), (Some(m.square()), Proof::Proven));
    assert_eq!(period.is_maximal, Some(true));
}

#[test]
fn bad_options_are_refused_by_value() {
    for (options, value) in [
        (options(|it| it.factors = vec![29.into()]), "29"),
        (options(|it| it.tuples = vec![0]), "size 0"),
        (options(|it| it.output_bits = Some((0, 31))), "bit 31"),
        (options(|it| it.output_bits = Some((5, 2))), "5..2"),
    ] {
        let error = period(&Generator::named("randu").unwrap(), &options, &Silent).unwrap_err();
        assert!(error.to_string().contains(value), "{error}");
    }
}
