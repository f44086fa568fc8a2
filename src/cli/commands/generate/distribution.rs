//! `--dist`: the univariate distributions of NAG's chapter G05, drawn through `rand_distr`.

use std::f64::consts::PI;
use std::fmt::Display;

use rand_core::{Infallible, Rng, TryRng, utils};
use rand_distr::weighted::WeightedIndex;
use rand_distr::{
    Bernoulli, Beta, Binomial, Cauchy, ChiSquared, Distribution, Exp1, FisherF, Gamma, Geometric,
    Hypergeometric, LogNormal, Normal, Open01, Poisson, StudentT, Triangular, Uniform, Weibull,
};

use crate::Result;
use crate::cli::expression::{quoted, real};
use crate::error::{ensure, invalid};
use crate::generator::Generator;
use crate::run::Stream;

/// Whole numbers stay exact in JSON up to here.
const MAX_WHOLE: f64 = (1u64 << 53) as f64;
/// Setting up a hypergeometric sampler can take a step for each member.
const MAX_POPULATION: f64 = 1e8;
/// Past this the angles are too near 0 for an arc cosine.
const MAX_CONCENTRATION: f64 = 1e9;
/// No sampler needs this many words for one value, unless the generator is stuck.
const PATIENCE: u32 = 1 << 16;

const CONTINUOUS: [&str; 15] = [
    "uniform:LO,HI",
    "normal:MEAN,SD",
    "lognormal:MU,SIGMA",
    "exponential:MEAN",
    "exponential-mix:WEIGHT,MEAN,...",
    "gamma:SHAPE,SCALE",
    "beta:A,B",
    "chi-squared:DOF",
    "student-t:DOF",
    "f:DOF1,DOF2",
    "cauchy:MEDIAN,SCALE",
    "logistic:MEAN,SCALE",
    "triangular:LO,MODE,HI",
    "von-mises:KAPPA",
    "weibull:SHAPE,SCALE",
];
const DISCRETE: [&str; 9] = [
    "integer:LO,HI",
    "bernoulli:P",
    "binomial:N,P",
    "geometric:P",
    "negative-binomial:SUCCESSES,P",
    "hypergeometric:POPULATION,MARKED,DRAWS",
    "logarithmic:P",
    "poisson:MEAN,...",
    "discrete:WEIGHT,...",
];

pub(super) fn forms() -> String {
    [&CONTINUOUS[..], &DISCRETE].concat().join("  ")
}

type Draw = Box<dyn FnMut(&mut Watched) -> f64>;

/// Draws from one distribution.
pub(super) struct Sampler {
    draw: Draw,
    spare: Stream,
    pub is_discrete: bool,
}

impl Sampler {
    /// Reads `NAME:P1,P2,…`.
    pub fn new(text: &str) -> Result<Self> {
        let (name, parameters) = text.split_once(':').unwrap_or((text, ""));
        let name = name.trim().to_lowercase().replace('_', "-");
        let is_named = |form: &&&str| form.split(':').next() == Some(&name);
        let form = CONTINUOUS.iter().chain(&DISCRETE).find(is_named).ok_or_else(|| {
            invalid!("--dist {} is unknown: give one of  {}", quoted(text), forms())
        })?;
        let parameters = parameters.split(',').filter(|_| !parameters.is_empty()).map(real);
        let draw = parameters
            .collect::<Result<Vec<f64>>>()
            .and_then(|parameters| build(&name, &parameters))
            .map_err(|why| invalid!("--dist {}: {why}; the form is {form}", quoted(text)))?;
        let spare = Stream::new(&Generator::mt19937()?)?;
        Ok(Self { draw, spare, is_discrete: DISCRETE.contains(form) })
    }

    pub fn sample(&mut self, stream: &mut Stream) -> Result<f64> {
        let mut source = Watched { stream, spare: &mut self.spare, words: 0 };
        let value = (self.draw)(&mut source);
        ensure!(
            source.words <= PATIENCE,
            "the generator is stuck in a cycle too short for --dist: try another seed or generator"
        );
        ensure!(
            value.abs() <= if self.is_discrete { MAX_WHOLE } else { f64::MAX },
            "a value of --dist is too large to print exactly: give milder parameters"
        );
        Ok(value)
    }
}

/// A stream that cannot hold a rejection sampler for ever. Once patience is out, a sound generator
/// lets the sampler return, and its value is thrown away.
struct Watched<'a> {
    stream: &'a mut Stream,
    spare: &'a mut Stream,
    words: u32,
}

impl TryRng for Watched<'_> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.words = self.words.saturating_add(1);
        Ok(if self.words <= PATIENCE { self.stream.next_u32() } else { self.spare.next_u32() })
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u32())
    }
}

fn build(name: &str, parameters: &[f64]) -> Result<Draw> {
    Ok(match (name, parameters) {
        ("uniform", &[low, high]) => plain(Uniform::new(low, high))?,
        ("normal", &[mean, sd]) => plain(Normal::new(mean, positive(sd)?))?,
        ("lognormal", &[mu, sigma]) => plain(LogNormal::new(mu, positive(sigma)?))?,
        ("exponential", &[mean]) => mapped(Exp1, positive(mean).map(|m| move |x: f64| m * x)?),
        ("exponential-mix", [_, _, ..]) if parameters.len().is_multiple_of(2) => {
            let choice = checked(WeightedIndex::new(weights(parameters.iter().step_by(2))?))?;
            let means = parameters.chunks(2).map(|pair| positive(pair[1]));
            let means = means.collect::<Result<Vec<_>>>()?;
            Box::new(move |rng| means[choice.sample(rng)] * Distribution::<f64>::sample(&Exp1, rng))
        }
        ("gamma", &[shape, scale]) => plain(Gamma::new(positive(shape)?, positive(scale)?))?,
        ("beta", &[a, b]) => plain(Beta::new(positive(a)?, positive(b)?))?,
        ("chi-squared", &[dof]) => plain(ChiSquared::new(positive(dof)?))?,
        ("student-t", &[dof]) => plain(StudentT::new(positive(dof)?))?,
        ("f", &[m, n]) => plain(FisherF::new(positive(m)?, positive(n)?))?,
        ("cauchy", &[median, scale]) => plain(Cauchy::new(median, positive(scale)?))?,
        ("logistic", &[mean, scale]) => {
            positive(scale)?;
            mapped(Open01, move |u: f64| mean + scale * (u / (1.0 - u)).ln())
        }
        ("triangular", &[low, mode, high]) => plain(Triangular::new(low, high, mode))?,
        ("von-mises", &[kappa]) => {
            within(kappa, 0.0, MAX_CONCENTRATION)?;
            Box::new(move |rng| von_mises(kappa, rng))
        }
        ("weibull", &[shape, scale]) => plain(Weibull::new(positive(scale)?, positive(shape)?))?,
        ("integer", &[low, high]) => {
            let (low, high) = (whole(low, -MAX_WHOLE, MAX_WHOLE)?, whole(high, low, MAX_WHOLE)?);
            mapped(checked(Uniform::new_inclusive(low, high))?, |n: i64| n as f64)
        }
        ("bernoulli", &[p]) => mapped(checked(Bernoulli::new(p))?, |yes: bool| f64::from(yes)),
        ("binomial", &[n, p]) => counting(Binomial::new(whole(n, 0.0, MAX_WHOLE)? as u64, p))?,
        ("geometric", &[p]) => counting(Geometric::new(within(p, 1e-14, 1.0)?))?,
        ("negative-binomial", &[successes, p]) => {
            let odds = (1.0 - within(p, 1e-14, 1.0)?) / p;
            let gamma = checked(Gamma::new(positive(successes)?, 1.0))?;
            // A Poisson count whose mean is a gamma variate.
            Box::new(move |rng| match odds * gamma.sample(rng) {
                0.0 => 0.0,
                mean => Poisson::new(mean).map_or(f64::INFINITY, |law| law.sample(rng)),
            })
        }
        ("hypergeometric", &[population, marked, draws]) => counting(Hypergeometric::new(
            whole(population, 1.0, MAX_POPULATION)? as u64,
            whole(marked, 0.0, population)? as u64,
            whole(draws, 0.0, population)? as u64,
        ))?,
        ("logarithmic", &[p]) => {
            ensure!(0.0 < p && p < 1.0, "{p:?} is not between 0 and 1");
            Box::new(move |rng| logarithmic(p, rng))
        }
        ("poisson", [_, ..]) => {
            let law = |&mean| checked(Poisson::new(within(positive(mean)?, 0.0, 1e15)?));
            let laws = parameters.iter().map(law).collect::<Result<Vec<_>>>()?;
            let mut in_turn = laws.into_iter().cycle();
            Box::new(move |rng| in_turn.next().expect("there is a mean").sample(rng))
        }
        ("discrete", [_, ..]) => {
            mapped(checked(WeightedIndex::new(weights(parameters.iter())?))?, |i: usize| i as f64)
        }
        _ => return Err(invalid!("that is the wrong number of parameters")),
    })
}

fn checked<D>(law: Result<D, impl Display>) -> Result<D> {
    law.map_err(|why| invalid!("{why}"))
}

fn mapped<T>(law: impl Distribution<T> + 'static, map: impl Fn(T) -> f64 + 'static) -> Draw {
    Box::new(move |rng| map(law.sample(rng)))
}

fn plain(law: Result<impl Distribution<f64> + 'static, impl Display>) -> Result<Draw> {
    Ok(mapped(checked(law)?, |x| x))
}

fn counting(law: Result<impl Distribution<u64> + 'static, impl Display>) -> Result<Draw> {
    Ok(mapped(checked(law)?, |n| n as f64))
}

fn positive(value: f64) -> Result<f64> {
    ensure!(value > 0.0, "{value:?} is not positive");
    within(value, 1e-100, 1e100)
}

fn within(value: f64, least: f64, most: f64) -> Result<f64> {
    ensure!((least..=most).contains(&value), "{value:?} is not from {least:?} to {most:?}");
    Ok(value)
}

fn whole(value: f64, least: f64, most: f64) -> Result<i64> {
    ensure!(
        value.fract() == 0.0 && (least..=most).contains(&value),
        "{value:?} is not a whole number from {least} to {most}"
    );
    Ok(value as i64)
}

fn weights<'a>(values: impl Iterator<Item = &'a f64>) -> Result<Vec<f64>> {
    values.map(|&weight| within(weight, 0.0, 1e100)).collect()
}

fn uniform(rng: &mut Watched) -> f64 {
    Open01.sample(rng)
}

/// Best and Fisher's method (1979): rejection from a wrapped Cauchy distribution.
fn von_mises(kappa: f64, rng: &mut Watched) -> f64 {
    let half_spread = 0.5 / kappa.abs();
    let r = half_spread + half_spread.hypot(1.0);
    loop {
        let angle = PI * (2.0 * uniform(rng) - 1.0);
        let z = angle.cos();
        let d = z / (r + z);
        if uniform(rng) <= (1.0 - d) * d.exp() {
            return ((1.0 / r + z) / (1.0 + z / r)).clamp(-1.0, 1.0).acos().copysign(angle);
        }
    }
}

/// Kemp's method (1981): a geometric count whose ratio is 1 − (1 − p)^U.
fn logarithmic(p: f64, rng: &mut Watched) -> f64 {
    let ratio = -(uniform(rng) * (-p).ln_1p()).exp_m1();
    (1.0 + uniform(rng).ln() / ratio.ln()).floor()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each law's distribution function at one point, from its closed form.
    #[test]
    fn every_distribution_has_its_law() {
        let laws = [
            ("uniform:2,6", 3.0, 0.25),
            ("normal:1,2", 3.0, 0.841_345),
            ("lognormal:1,2", 3f64.exp(), 0.841_345),
            ("exponential:2", 1.0, 1.0 - (-0.5f64).exp()),
            ("exponential-mix:1,1,3,4", 1.0, 1.0 - (-1f64).exp() / 4.0 - 0.75 * (-0.25f64).exp()),
            ("gamma:2,3", 3.0, 1.0 - 2.0 * (-1f64).exp()),
            ("beta:2,1", 0.5, 0.25),
            ("chi-squared:2", 2.0, 1.0 - (-1f64).exp()),
            ("student-t:1", 1.0, 0.75),
            ("f:2,4", 2.0, 0.75),
            ("cauchy:1,2", 3.0, 0.75),
            ("logistic:1,2", 3.0, 1.0 / (1.0 + (-1f64).exp())),
            ("triangular:0,1,4", 1.0, 0.25),
            ("von-mises:2", 0.5, 0.738_192),
            ("weibull:2,3", 1.5, 1.0 - (-0.25f64).exp()),
            ("integer:-1,2", 0.0, 0.5),
            ("bernoulli:0.3", 0.0, 0.7),
            ("binomial:3,0.25", 1.0, 54.0 / 64.0),
            ("geometric:0.25", 1.0, 7.0 / 16.0),
            ("negative-binomial:2,0.25", 1.0, 10.0 / 64.0),
            ("hypergeometric:10,4,3", 0.0, 1.0 / 6.0),
            ("logarithmic:0.5", 2.0, 0.625 / 2f64.ln()),
            ("poisson:1,2", 0.0, ((-1f64).exp() + (-2f64).exp()) / 2.0),
            ("discrete:1,2,5", 1.0, 0.375),
        ];
        assert_eq!(laws.len(), CONTINUOUS.len() + DISCRETE.len());
        let mut stream = Stream::new(&Generator::named("minstd-rand").unwrap()).unwrap();
        for (text, point, expected) in laws {
            let mut sampler = Sampler::new(text).unwrap();
            let below =
                (0..40_000).filter(|_| sampler.sample(&mut stream).unwrap() <= point).count();
            assert!((below as f64 / 4e4 - expected).abs() < 0.01, "{text}: {below}");
        }
    }
}
