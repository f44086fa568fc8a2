//! The kernel: one stage for each dimension, each passing its survivors to the next.
//!
//! Read a dual vector as a polynomial that vanishes at a mod m. The rows of one dimension, padded
//! with 0, stay in the next lattice, and any monic row completes them to a basis. Multiplying the
//! last monic row by x gives one. Its entries but the final 1 are the `head`.
//!
//! A queued candidate is its number, its slack, the rows and then the head.

use super::Job;
use super::exact::LIMB_BITS;
use super::extend::{extend, extend_coarse, extend_wide, is_coarse};
use super::lanes::{Lanes, Pair};
use super::plane::{plane, wide_plane, word_plane};
use super::queue::BATCH;

/// Up to this size the products of dimension 2 fit one `f64`.
const ONE_LIMB_BITS: u32 = 48;
/// Up to this size a modulus has three limbs, and only dimension 2 needs them.
pub(super) const THREE_LIMB_BITS: u32 = 66;

pub(super) fn run<V: Lanes>(job: &mut Job<'_>) {
    if let Some(order) = job.order {
        return super::recurrence::run::<Pair<Pair<V>>>(job, order);
    }
    if job.bars.dimensions.is_empty() {
        return job.survivors.extend(0..job.multipliers.len() as u32);
    }
    for first in (0..job.multipliers.len()).step_by(BATCH) {
        job.batch = first..job.multipliers.len().min(first + BATCH);
        run_batch::<V>(job);
    }
}

/// The number of vectors that each stage works on at once is what measured fastest.
fn run_batch<V: Lanes>(job: &mut Job<'_>) {
    let small_below = 1 << job.modulus.bits.saturating_sub(LIMB_BITS as u32);
    let is_small = |&a: &u128| a < small_below;
    match job.modulus.bits {
        ..=ONE_LIMB_BITS => plane::<Pair<Pair<V>>>(job),
        ..=64 if !job.multipliers[job.batch.clone()].iter().step_by(64).any(is_small) => {
            word_plane::<Pair<Pair<V>>>(job);
        }
        bits if bits <= THREE_LIMB_BITS => wide_plane::<Pair<V>, 3, 1, 2>(job),
        _ => wide_plane::<Pair<V>, 6, 3, 3>(job),
    }
    match job.modulus.bits {
        bits if bits > THREE_LIMB_BITS => extend_wide::<Pair<V>>(job),
        _ if !is_coarse(job, 3) => extend::<Pair<V>, 3>(job),
        ..=ONE_LIMB_BITS => extend_coarse::<Pair<V>, 3, false>(job),
        _ => extend_coarse::<Pair<V>, 3, true>(job),
    }
    // Coefficients times entries have about bits/t + bits/(t − 1) bits, which must stay below 52.
    match is_coarse(job, 4) && job.modulus.bits <= 80 {
        true => extend_coarse::<Pair<V>, 4, false>(job),
        false => extend::<Pair<V>, 4>(job),
    }
    match is_coarse(job, 5) && job.modulus.bits <= 104 {
        true => extend_coarse::<V, 5, false>(job),
        false => extend::<V, 5>(job),
    }
    extend::<V, 6>(job);
    extend::<V, 7>(job);
    extend::<V, 8>(job);
    let passed = &mut job.queues[job.bars.dimensions.len()];
    let count = std::mem::take(&mut passed.len);
    if count > 0 {
        job.survivors.extend(passed.field(0)[..count].iter().map(|&number| number as u32));
    }
}
