//! The kernel: one stage for each dimension, each passing its survivors to the next.
//!
//! Read a dual vector as a polynomial that vanishes at a mod m. The rows of one dimension, padded
//! with 0, stay in the next lattice, and any monic row completes them to a basis. Multiplying the
//! last monic row by x gives one. Its entries but the final 1 are the `head`.
//!
//! A queued candidate is its number, its slack, the rows and then the head.

use super::Job;
use super::exact::LIMB_BITS;
use super::lanes::{Lanes, Pair};
use super::plane::{plane, wide_plane, word_plane};
use super::upward::{extend, wide_space};

/// Up to this size the products of dimension 2 fit one `f64`.
const ONE_LIMB_BITS: u32 = 48;
/// Up to this size a modulus has three limbs, and only dimension 2 needs them.
pub(super) const THREE_LIMB_BITS: u32 = 66;

/// The number of vectors that each stage works on at once is what measured fastest.
pub(super) fn run<V: Lanes>(job: &mut Job<'_>) {
    let small_below = 1 << job.modulus.bits.saturating_sub(LIMB_BITS as u32);
    let small = job.multipliers.iter().step_by(64).any(|&a| a < small_below);
    match job.modulus.bits {
        ..=ONE_LIMB_BITS => plane::<Pair<Pair<V>>>(job),
        ..=64 if !small => word_plane::<Pair<Pair<V>>>(job),
        bits if bits <= THREE_LIMB_BITS => wide_plane::<Pair<V>, 3, 1, 2>(job),
        _ => wide_plane::<Pair<V>, 6, 3, 3>(job),
    }
    match job.modulus.bits {
        ..=THREE_LIMB_BITS => extend::<Pair<V>, 3>(job),
        _ => wide_space::<Pair<V>>(job),
    }
    extend::<Pair<V>, 4>(job);
    extend::<V, 5>(job);
    extend::<V, 6>(job);
    extend::<V, 7>(job);
    extend::<V, 8>(job);
    let waiting = job.waiting.len;
    job.survivors.extend(job.waiting.field(0)[..waiting].iter().map(|&number| number as u32));
}
