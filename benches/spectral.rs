//! The exact spectral test, from the dimensions of a report to the hard ones.

use criterion::{Criterion, criterion_group, criterion_main};
use modulant::analysis::{SpectralOptions, spectral};
use modulant::generator::Generator;
use modulant::{Integer, Silent};

fn dimensions(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("spectral");
    group.sample_size(10);
    let cases = [(64, 8), (64, 24), (64, 32), (64, 40), (128, 8), (128, 32), (4096, 8)];
    for (bits, last) in cases {
        let modulus = Integer::from(1) << bits;
        let multiplier = Integer::from(Integer::u_pow_u(5, 2 * bits + 1));
        let generator = Generator::lcg(modulus, multiplier, 1).expect("the generator is valid");
        let mut options = SpectralOptions::default();
        options.dims = Some((2..=last).collect());
        group.bench_function(format!("{bits} bits, t <= {last}"), |bencher| {
            bencher.iter(|| spectral(&generator, &options, &Silent).expect("the test applies"))
        });
    }
}

fn projections(criterion: &mut Criterion) {
    let generator = Generator::named("mrg32k3a").expect("it is in the catalog");
    let mut options = SpectralOptions::default();
    options.projections = vec![(4, 16)];
    criterion.bench_function("projections/mrg32k3a 4:16", |bencher| {
        bencher.iter(|| spectral(&generator, &options, &Silent).expect("the test applies"))
    });
}

criterion_group!(benches, dimensions, projections);
criterion_main!(benches);
