//! The sieve for safe primes, on one core.

use criterion::{Criterion, criterion_group, criterion_main};
use modulant::moduli::Scan;
use modulant::{Integer, Silent};

fn safe_primes_below(bits: u32, limit: Option<u64>) -> Scan {
    let mut scan = Scan::below(Integer::from(1) << bits);
    (scan.safe, scan.limit) = (true, limit);
    scan
}

fn safe_primes(criterion: &mut Criterion) {
    let core = rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
    let mut group = criterion.benchmark_group("safe primes");
    group.sample_size(10);
    let scan = safe_primes_below(32, None);
    group.bench_function("count below 2^32", |bencher| {
        bencher.iter(|| core.install(|| scan.count(&Silent).expect("the scan is valid")))
    });
    for (bits, limit) in [(64, 1000), (128, 1000), (512, 10)] {
        let scan = safe_primes_below(bits, Some(limit));
        let list = || scan.list(&Silent).expect("the scan is valid").count();
        group.bench_function(format!("greatest {limit} below 2^{bits}"), |bencher| {
            bencher.iter(|| core.install(list))
        });
    }
}

criterion_group!(benches, safe_primes);
criterion_main!(benches);
