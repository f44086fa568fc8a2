//! Dimensions 3 to 8: each adds a row to the reduced basis of the one before.

use super::Job;
use super::exact::{self, Guard, LIMB, UNIT, Wide};
use super::lanes::{Lanes, unrolled};
use super::reduce::{Basis, identity, shorten};
use super::stage::{Group, stage};

/// Dimension 3 when the rows of dimension 2 have three limbs. Its own fit one `f64`.
pub(super) fn wide_space<V: Lanes>(job: &mut Job<'_>) {
    let volume = job.modulus.approximate * UNIT.powi(3);
    stage(
        job,
        3,
        1,
        #[inline(always)]
        |group: &mut Group<'_, V>| {
            let (zero, guard) = (Wide::<V, 3>::small(0.0), &mut group.guard);
            let mut rows = [[zero; 3]; 3];
            unrolled!(i in 0..6 => { group.reader.fill(&mut rows[i / 2][i % 2].0); });
            rows[2][2] = Wide::small(UNIT);
            let mut head = [zero, rows[2][0], rows[2][1]];
            for flattest in [LIMB.powi(-3), LIMB.powi(-3) / 4096.0] {
                let mut basis = Basis::new(exact::approximate_rows(&rows));
                let [first, second, _] = basis.heights;
                let floor = first.add(second).mul(V::splat(flattest));
                basis.heights[2] = V::splat(volume * volume).div(first.mul(second)).max(floor);
                basis.rows = identity();
                basis.reduce(group.filled, V::splat(0.0), &mut Guard::new());
                exact::transform(&mut rows, &basis.rows, guard);
            }
            let mut narrow = [[V::splat(0.0); 3]; 3];
            let mut narrow_head = narrow[0];
            shorten::<V, 3, 3, 1>(
                &mut head,
                &rows,
                &Basis::new(exact::approximate_rows(&rows)),
                guard,
            );
            unrolled!(i in 0..3 => {
                narrow_head[i] = head[i].narrowed::<1>(guard).0[0];
                for j in 0..3 {
                    narrow[i][j] = rows[i][j].narrowed::<1>(guard).0[0];
                }
            });
            let mut writer = group.judge(&narrow);
            writer.put_rows(&narrow);
            writer.put(&narrow_head);
        },
    );
}

/// Dimension `T`, when every entry fits one `f64`.
pub(super) fn extend<V: Lanes, const T: usize>(job: &mut Job<'_>) {
    stage(
        job,
        T,
        1,
        #[inline(always)]
        |group: &mut Group<'_, V>| {
            let mut rows = [[V::splat(0.0); T]; T];
            unrolled!(i in 0..T => { group.reader.fill(&mut rows[i][..T - 1]); });
            rows[T - 1][T - 1] = V::splat(UNIT);
            let mut basis = Basis::new(rows);
            basis.heights[T - 1] = V::splat(UNIT * UNIT);
            basis.size_reduce(T - 1, T - 1, &mut group.guard);
            let monic = basis.rows[T - 1];
            basis.reduce(group.filled, V::splat(group.bar.squared_length), &mut group.guard);
            let mut writer = group.judge(&basis.rows);
            writer.put_rows(&basis.rows);
            writer.put(&[V::splat(0.0)]);
            writer.put(&monic[..T - 1]);
        },
    );
}
