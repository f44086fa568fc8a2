//! The search on one thread: the filter's kernel at each size of modulus, the sieve, and the exact
//! test alone. Also the searches over GF(2).
//!
//! `MODULANT_BACKEND=avx2 cargo bench --bench search` measures another back end.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use modulant::search::{
    BinaryFamily, BinaryRequest, BinarySearch, Budget, Method, Request, Search,
};
use modulant::{Integer, Silent};

fn searches(criterion: &mut Criterion) {
    let power = |bits: u32| Integer::from(1) << bits;
    let pair = vec![2_147_483_579.into(), 2_147_483_123.into()];
    let workloads = [
        ("kernel/prime-31", vec![power(31) - 1], 6, 0.8, 1 << 21),
        ("kernel/lcg-64", vec![power(64)], 8, 0.7, 1 << 20),
        ("kernel/combined-62", pair, 8, 0.7, 1 << 20),
        ("kernel/lcg-128", vec![power(128)], 8, 0.7, 1 << 19),
        ("kernel/prime-61-to-24", vec![power(61) - 1], 24, 0.65, 1 << 20),
        ("sieve/lcg-46", vec![power(46)], 8, 0.8, 1 << 26),
        ("sieve/lcg-64", vec![power(64)], 8, 0.8, 1 << 26),
        ("sieve/lcg-64-to-24", vec![power(64)], 24, 0.66, 1 << 24),
        ("sieve/lcg-128", vec![power(128)], 8, 0.8, 1 << 26),
        ("sieve/lcg-256", vec![power(256)], 8, 0.8, 1 << 25),
        ("exact/lcg-64", vec![power(64)], 8, 0.0, 1 << 12),
    ];
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut group = criterion.benchmark_group("search");
    for (name, moduli, top, bar, samples) in workloads {
        let mut request = Request::new(moduli);
        request.dims = (2..=top).collect();
        request.min_score = Some(bar);
        request.budget = Some(Budget::Samples(samples));
        request.method = name.starts_with("sieve").then_some(Method::Fast);
        let search = Search::new(request, &Silent).unwrap();
        group.throughput(Throughput::Elements(samples));
        group.bench_function(name, |bencher| {
            bencher.iter(|| one_thread.install(|| search.run(&Silent)))
        });
    }
    group.finish();
}

/// Every candidate, ranked.
fn binary_searches(criterion: &mut Criterion) {
    use BinaryFamily::{Lfsr, Xoroshiro, Xorshift, Xoshiro};
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut group = criterion.benchmark_group("binary");
    group.sample_size(10);
    for (family, word) in [(Xorshift, 64), (Xoroshiro, 64), (Xoshiro, 64), (Lfsr, 20)] {
        let search = BinarySearch::new(BinaryRequest::new(family, word), &Silent).unwrap();
        group.bench_function(format!("{family}-{word}"), |bencher| {
            bencher.iter(|| one_thread.install(|| search.run(&Silent).unwrap()))
        });
    }
    group.finish();
}

criterion_group!(benches, searches, binary_searches);
criterion_main!(benches);
