//! Dedekind sums, through the serial correlations that they give.

use criterion::{Criterion, criterion_group, criterion_main};
use modulant::analysis::{PeriodOptions, correlation};
use modulant::generator::Generator;
use modulant::{Integer, Silent};

fn hundred_lags(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("dedekind, 100 lags");
    let full_period = |bits: u32| {
        let multiplier = Integer::from(Integer::u_pow_u(5, 2 * bits + 1));
        (format!("LCG of {bits} bits"), Generator::lcg(Integer::from(1) << bits, multiplier, 1))
    };
    let named = |name: &str| (name.to_owned(), Generator::named(name));
    let cases = [32, 64, 128, 1024].map(full_period).into_iter();
    let (lags, options) = (Vec::from_iter((1..=100).map(Integer::from)), PeriodOptions::default());
    for (name, generator) in cases.chain(["minstd-rand", "wichmann-hill-2006"].map(named)) {
        let generator = generator.expect("the generator is valid");
        group.bench_function(name, |bencher| {
            bencher.iter(|| correlation(&generator, &lags, &options, &Silent).expect("it applies"))
        });
    }
}

criterion_group!(benches, hundred_lags);
criterion_main!(benches);
