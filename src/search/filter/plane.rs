//! Dimension 2: from a multiplier to a reduced basis of (m, 0) and (−a, 1).

use super::Job;
use super::exact::{self, Guard, HALF_WORD, LIMB, LIMB_BITS, UNIT, Wide, WideRows};
use super::lanes::{Lanes, unrolled};
use super::queue::BATCH;
use super::reduce::{Basis, dot, euclid, gauss, gauss_round, shorten};
use super::stage::{Group, stage};

/// Queues each candidate as the `L` limbs of −a. `WORD` says that a has at most 64 bits.
fn load<V: Lanes, const L: usize, const WORD: bool>(job: &mut Job<'_>) {
    let Job { queues: [waiting, ..], multipliers, batch, bars, .. } = job;
    let (first, multipliers) = (batch.start, &multipliers[batch.clone()]);
    waiting.reserve(2 + L, BATCH);
    waiting.len = multipliers.len();
    V::enter(
        #[inline(always)]
        || {
            for (number, slot) in waiting.field(0)[..multipliers.len()].iter_mut().enumerate() {
                *slot = f64::from((first + number) as i32);
            }
            if let Some(slack) = bars.slack {
                waiting.field(1).fill(slack);
            }
            let mask = (1 << if L == 1 { 52 } else { LIMB_BITS }) - 1;
            unrolled!(limb in 0..L => {
                let shift = limb * LIMB_BITS;
                for (slot, &a) in waiting.field(2 + limb).iter_mut().zip(multipliers) {
                    // An integer below 2^52, written into the fraction of 1.0, adds itself·UNIT.
                    let bits = (if WORD { u128::from(a as u64) } else { a } >> shift) as u64 & mask;
                    *slot = 1.0 - f64::from_bits(1_f64.to_bits() | bits);
                }
            });
        },
    );
}

/// Dimension 2, for a modulus that fits one `f64`.
pub(super) fn plane<V: Lanes>(job: &mut Job<'_>) {
    load::<V, 1, true>(job);
    let (modulus, root) = (job.modulus.approximate * UNIT, job.modulus.roots[2] * UNIT);
    stage(
        job,
        2,
        1,
        #[inline(always)]
        |group: &mut Group<'_, V>| {
            let (zero, minus_a) = (V::splat(0.0), group.reader.take());
            let mut rows = [[V::splat(modulus), zero], [minus_a, V::splat(UNIT)]];
            euclid(&mut rows, root, &mut group.guard);
            gauss_round(&mut rows, &mut group.guard);
            let mut writer = group.judge(&rows);
            writer.put_rows(&rows);
            writer.put(&[zero, minus_a]);
        },
    );
}

/// Dimension 2 for a modulus of up to 64 bits, unless the multipliers are far below it.
///
/// One round of Lehmer's gcd brings the remainders within an `f64`.
pub(super) fn word_plane<V: Lanes>(job: &mut Job<'_>) {
    load::<V, 3, true>(job);
    let modulus = job.modulus;
    let (m, root) = (modulus.approximate * UNIT, modulus.roots[2] * UNIT);
    stage(
        job,
        2,
        1,
        #[inline(always)]
        |group: &mut Group<'_, V>| {
            let (zero, guard) = (V::splat(0.0), &mut group.guard);
            let mut minus_a = Wide([zero; 3]);
            group.reader.fill(&mut minus_a.0);
            let approximate = minus_a.approximate();
            let mut rows = [[V::splat(m), zero], [approximate, V::splat(1.0)]];
            euclid(&mut rows, m / (1 << 26) as f64, &mut Guard::new());
            unrolled!(i in 0..2 => {
                // The exact remainder is t·(−a) − s·m, and t determines s.
                let [remainder, t] = rows[i];
                let s = remainder.minus(t, approximate).mul(V::splat(-1.0 / m)).round();
                let mut exact = minus_a;
                unrolled!(limb in 0..3 => {
                    let product = guard.watch(t.mul(minus_a.0[limb]));
                    let m = V::splat(modulus.limbs[limb] * UNIT);
                    exact.0[limb] = guard.watch(product.minus(s, m));
                });
                rows[i] = [exact.narrowed::<1>(guard).0[0], guard.watch(t.mul(V::splat(UNIT)))];
            });
            euclid(&mut rows, root, guard);
            gauss_round(&mut rows, guard);

            // Quotients and entries both have 32 bits, so the entries are split in two.
            let quotients = Basis::new(rows).nearest(&[zero, approximate]);
            let top = guard.watch(minus_a.0[1].plus(minus_a.0[2], V::splat(LIMB)));
            let (mut head, mut high) =
                ([zero, minus_a.0[0]], [zero, top.mul(V::splat(LIMB / HALF_WORD))]);
            unrolled!(column in 0..2 => {
                unrolled!(i in 0..2 => {
                    let [lower, upper] = exact::halves(rows[i][column]);
                    high[column] = guard.watch(high[column].minus(quotients[i], upper));
                    head[column] = guard.watch(head[column].minus(quotients[i], lower));
                });
                head[column] = exact::joined([head[column], high[column]], guard);
            });
            let mut writer = group.judge(&rows);
            writer.put_rows(&rows);
            writer.put(&head);
        },
    );
}

/// Dimension 2 for a modulus of `L` limbs, whose reduced rows have `K`.
///
/// As in Lehmer's gcd, each round reduces an approximation and applies the transform exactly.
pub(super) fn wide_plane<V: Lanes, const L: usize, const K: usize, const S: usize>(
    job: &mut Job<'_>,
) {
    load::<V, L, false>(job);
    let modulus = job.modulus;
    let rounds = modulus.bits.div_ceil(2 * LIMB_BITS as u32);
    stage(
        job,
        2,
        K,
        #[inline(always)]
        |group: &mut Group<'_, V>| {
            let (zero, guard) = (Wide::<V, L>::small(0.0), &mut group.guard);
            let (mut m, mut minus_a) = (zero, zero);
            group.reader.fill(&mut minus_a.0);
            for i in 0..L {
                m.0[i] = V::splat(modulus.limbs[i] * UNIT);
            }
            let mut rows = [[m, zero], [minus_a, Wide::small(UNIT)]];
            let small = V::splat(-modulus.approximate * UNIT / LIMB).less(minus_a.approximate());
            if V::bits(small) & group.filled != 0 {
                divide_in_limbs(&mut rows, guard);
            }
            for round in 1..=rounds {
                // The flatter the lattice is allowed to be, the larger the transform.
                let flattest = if round < rounds { 1.0 } else { 1.0 / 256.0 } / (LIMB * LIMB);
                let area = modulus.approximate * UNIT * UNIT;
                let steps = plane_transform(&exact::approximate_rows(&rows), area, flattest);
                exact::transform(&mut rows, &steps, guard);
            }
            let approximate = exact::approximate_rows(&rows);
            let mut head = [zero, minus_a];
            shorten::<V, L, 2, S>(&mut head, &rows, &Basis::new(approximate), guard);
            let mut entries = [Wide::<V, K>::small(0.0); 6];
            unrolled!(i in 0..6 => {
                entries[i] = if i < 4 { rows[i / 2 % 2][i % 2] } else { head[i % 2] }.narrowed(guard);
            });
            let mut writer = group.judge(&approximate);
            unrolled!(i in 0..6 => { writer.put(&entries[i].0); });
        },
    );
}

/// Euclid's first step, a limb of the quotient at a time, for a multiplier far below the modulus.
#[inline(always)]
fn divide_in_limbs<V: Lanes, const L: usize>(rows: &mut WideRows<V, L, 2>, guard: &mut Guard<V>) {
    let divisor = [rows[1]];
    let by = exact::approximate(&divisor[0]);
    unrolled!(back in 0..L => {
        let shift = L - 1 - back;
        let scale = dot(&by, &by).mul(V::splat(LIMB.powi(shift as i32)));
        let quotient = dot(&exact::approximate(&rows[0]), &by).div(scale).round();
        exact::subtract_rows(&mut rows[0], (&[quotient], &divisor), shift, guard);
    });
}

/// The integer matrix that reduces `rows`, or goes as far as entries near `flattest`^(−1/2) allow.
#[inline(always)]
fn plane_transform<V: Lanes>(rows: &[[V; 2]; 2], area: f64, flattest: f64) -> [[V; 2]; 2] {
    let (zero, one) = (V::splat(0.0), V::splat(1.0));
    let (first, second) = (dot(&rows[0], &rows[0]), dot(&rows[1], &rows[1]));
    let in_order = second.less(first);
    let (kept, swapped) = (V::select(in_order, one, zero), V::select(in_order, zero, one));
    // Turn and scale the plane so that the longer row is (1, 0).
    let inverse = one.div(first.max(second));
    let along = dot(&rows[0], &rows[1]).mul(inverse);
    let across = V::splat(area).mul(inverse).max(V::splat(flattest));
    let mut tracked = [[one, zero, kept, swapped], [along, across, swapped, kept]];
    gauss(&mut tracked, &mut Guard::new());
    [[tracked[0][2], tracked[0][3]], [tracked[1][2], tracked[1][3]]]
}
