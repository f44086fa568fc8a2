//! Ways to find a proper divisor, from the cheapest to the dearest.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, mpsc};
use std::time::Duration;

use rug::integer::Order::Lsf;
use rug::{Complete, Integer};
use rusqsieve::{FactorConfig, Natural, Parallelism, ProgressAction};

use crate::{Monitor, Result};

pub(super) const TRIAL_BOUND: u32 = 1 << 14;
const TASK: &str = "factoring";

static SMALL_PRIMES: LazyLock<Vec<u32>> = LazyLock::new(|| {
    primal::Primes::all().map(|p| p as u32).take_while(|&p| p < TRIAL_BOUND).collect()
});

/// Whether a number above the trial bound has a factor below it.
pub(super) fn has_small_factor(n: &Integer) -> bool {
    SMALL_PRIMES.iter().any(|&p| n.is_divisible_u(p))
}

/// Moves the small primes of `n` into `primes`.
pub(super) fn trial_divide(n: &mut Integer, primes: &mut Vec<(Integer, u32)>) {
    for &p in SMALL_PRIMES.iter() {
        if n.is_divisible_u(p) {
            primes.push((p.into(), n.remove_factor_mut(&p.into())));
        }
    }
}

/// A root of a perfect power above 1.
pub(super) fn root(n: &Integer) -> Option<Integer> {
    if !n.is_perfect_power() {
        return None;
    }
    let roots = primal::Primes::all().map(|p| n.root_rem_ref(p as u32).complete());
    roots.into_iter().find(|(_, remainder)| *remainder == 0).map(|(root, _)| root)
}

/// A run of Pollard's rho that is short whatever the size.
pub(super) fn briefly(n: &Integer, monitor: &dyn Monitor) -> Result<Option<Integer>> {
    let words = u64::from(n.significant_bits().div_ceil(64));
    rho(n, 1, (1 << 24) / words.pow(2).max(512), monitor)
}

/// Searches until it has a divisor of the composite `n`, or the monitor cancels.
pub(super) fn at_length(n: &Integer, monitor: &dyn Monitor) -> Result<Integer> {
    let mut divisor = sieve(n, monitor)?;
    for shift in 2.. {
        match divisor {
            Some(divisor) => return Ok(divisor),
            None => divisor = rho(n, shift, u64::MAX, monitor)?,
        }
    }
    unreachable!("the shifts outlast any deadline")
}

/// Brent's form of Pollard's rho on x² + shift. It fails when all primes cycle at once.
fn rho(n: &Integer, shift: u64, steps: u64, monitor: &dyn Monitor) -> Result<Option<Integer>> {
    const BATCH: u64 = 64;
    let step = |x: &mut Integer| {
        x.square_mut();
        *x += shift;
        *x %= n;
    };
    let (mut hare, mut tortoise) = (Integer::from(2), Integer::new());
    for batch in 1..=steps / BATCH {
        monitor.step(TASK, 0, 0)?;
        if batch.is_power_of_two() {
            tortoise.clone_from(&hare);
        }
        let (mut replay, mut product) = (hare.clone(), Integer::from(1));
        for _ in 0..BATCH {
            step(&mut hare);
            product *= (&hare - &tortoise).complete();
            product %= n;
        }
        if product.gcd(n) != 1 {
            let shared = std::iter::repeat_with(|| {
                step(&mut replay);
                (&replay - &tortoise).complete().gcd(n)
            });
            return Ok(shared.into_iter().find(|it| *it != 1).filter(|it| it != n));
        }
    }
    Ok(None)
}

/// Elliptic curves and the quadratic sieve, for up to 1024 bits.
///
/// They run on their own thread, which makes the deadline hard however seldom they poll. Whatever
/// they return is checked by division.
fn sieve(n: &Integer, monitor: &dyn Monitor) -> Result<Option<Integer>> {
    let Ok(input) = Natural::<16>::from_le_bytes(&n.to_digits(Lsf)) else { return Ok(None) };
    let threads = Parallelism::threads(rayon::current_num_threads()).unwrap_or(Parallelism::Auto);
    let config = FactorConfig::default().with_parallelism(threads);
    let config = config.with_ecm(n.significant_bits() > 200);
    let (sender, receiver) = mpsc::channel();
    let abandoned = Arc::new(AtomicBool::new(false));
    let seen = Arc::clone(&abandoned);
    let work = move || {
        let factors =
            rusqsieve::factor_with_progress(input, config, |_| match seen.load(Relaxed) {
                true => ProgressAction::Cancel,
                false => ProgressAction::Continue,
            });
        let primes = factors.iter().flat_map(|it| it.expanded());
        _ = sender
            .send(primes.filter_map(|p| p.to_string().parse().ok()).collect::<Vec<Integer>>());
    };
    if std::thread::Builder::new().spawn(work).is_err() {
        return Ok(None);
    }
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Ok(claimed) => {
                return Ok(claimed.into_iter().find(|p| *p > 1 && p < n && n.is_divisible(p)));
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(None),
            Err(mpsc::RecvTimeoutError::Timeout) => {
                monitor.step(TASK, 0, 0).inspect_err(|_| abandoned.store(true, Relaxed))?;
            }
        }
    }
}
