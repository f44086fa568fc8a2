//! The exact side: a basis whose entries are limbs, as in [`super::super::exact::Wide`].

use std::ops::Range;

use super::super::exact::{Guard, LIMB, LIMB_BITS, UNIT, carry};
use super::super::lanes::Lanes;
use super::super::queue::{Reader, Writer};
use super::super::reduce::dot;
use super::plan::Step;

pub(super) struct Rows<V> {
    dimension: usize,
    limbs: usize,
    /// Row after row, entry after entry, the lowest limb first.
    exact: Vec<V>,
    /// Where a transform puts its result.
    spare: Vec<V>,
    /// The new row, once it is reduced by the others.
    monic: Vec<V>,
    approximations: Vec<V>,
}

/// One of the `limbs` limbs of a number. The last takes all that is left.
#[inline(always)]
fn limb(number: u128, place: usize, limbs: usize) -> f64 {
    let rest = number.unbounded_shr((place * LIMB_BITS) as u32) as i64;
    (if place + 1 < limbs { rest & ((1 << LIMB_BITS) - 1) } else { rest }) as f64 * UNIT
}

impl<V: Lanes> Rows<V> {
    /// With room for `top` dimensions, and for `size` limbs in all.
    pub fn new(top: usize, size: usize) -> Self {
        let zeros = |count| vec![V::splat(0.0); count];
        Self {
            dimension: 0,
            limbs: 0,
            exact: zeros(size),
            spare: zeros(size),
            monic: zeros(size),
            approximations: zeros(top * top),
        }
    }

    /// The limbs of one row.
    #[inline(always)]
    fn width(&self) -> usize {
        self.dimension * self.limbs
    }

    /// Takes a step's shape, and fills the last column with zeros above a 1.
    #[inline(always)]
    fn shape(&mut self, step: &Step) {
        (self.dimension, self.limbs) = (step.dimension, step.limbs);
        let width = self.width();
        for row in 1..=step.dimension {
            for limb in &mut self.exact[row * width - step.limbs..row * width] {
                *limb = V::splat(0.0);
            }
        }
        self.exact[step.dimension * width - step.limbs] = V::splat(UNIT);
    }

    /// The rows m·e_i, and (−a_k, …, −a_1, 1) for each lane's coefficients. A `modulus` of 0 is 2^128.
    #[inline(always)]
    pub fn start(&mut self, step: &Step, modulus: u128, coefficients: &[u128]) {
        self.shape(step);
        let (order, limbs, width) = (step.dimension - 1, step.limbs, self.width());
        let (grid, head) = self.exact.split_at_mut(order * width);
        for limb in grid.iter_mut() {
            *limb = V::splat(0.0);
        }
        let mut lanes = [0.0; 64];
        for column in 0..order {
            let diagonal = &mut grid[column * (width + limbs)..][..limbs];
            for place in 0..limbs {
                diagonal[place] = V::splat(limb(modulus.wrapping_sub(1), place, limbs));
                for (lane, all) in lanes.iter_mut().zip(coefficients.chunks_exact(order)) {
                    *lane = -limb(all[order - 1 - column], place, limbs);
                }
                head[column * limbs + place] = V::load(&lanes);
            }
            diagonal[0] = diagonal[0].add(V::splat(UNIT));
            carry(diagonal, &mut Guard::new());
        }
    }

    /// The queued rows of the dimension before, and the head below them.
    #[inline(always)]
    pub fn read(&mut self, step: &Step, reader: &mut Reader<'_>) {
        self.shape(step);
        let width = self.width();
        for row in 0..step.dimension {
            reader.fill(&mut self.exact[row * width..][..width - step.limbs]);
        }
    }

    /// Queues the rows and then the next head, once they are narrowed to `limbs`.
    #[inline(always)]
    pub fn write(&self, limbs: usize, writer: &mut Writer<'_>) {
        let t = self.dimension;
        for entry in 0..t * t + t {
            for place in 0..limbs {
                writer.put(&[match entry.checked_sub(t * t) {
                    None => self.exact[entry * self.limbs + place],
                    Some(0) => V::splat(0.0),
                    Some(column) => self.monic[(column - 1) * self.limbs + place],
                }]);
            }
        }
    }

    #[inline(always)]
    pub fn keep_monic(&mut self) {
        let width = self.width();
        self.monic[..width].copy_from_slice(&self.exact[(self.dimension - 1) * width..][..width]);
    }

    /// Gathers each entry into its first `limbs` limbs.
    #[inline(always)]
    pub fn narrow(&mut self, limbs: usize, guard: &mut Guard<V>) {
        if limbs == self.limbs {
            return;
        }
        let t = self.dimension;
        for (entries, count) in [(&mut self.exact, t * t), (&mut self.monic, t)] {
            for entry in 0..count {
                let entry = &mut entries[entry * self.limbs..][..self.limbs];
                for i in (limbs..entry.len()).rev() {
                    entry[i - 1] = guard.watch(entry[i - 1].plus(entry[i], V::splat(LIMB)));
                }
            }
        }
    }

    /// Brings the approximations of these rows up to date.
    #[inline(always)]
    pub fn approximate(&mut self, rows: Range<usize>) {
        for entry in rows.start * self.dimension..rows.end * self.dimension {
            let limbs = &self.exact[entry * self.limbs..][..self.limbs];
            let mut sum = limbs[limbs.len() - 1];
            for limb in limbs[..limbs.len() - 1].iter().rev() {
                sum = limb.plus(sum, V::splat(LIMB));
            }
            self.approximations[entry] = sum;
        }
    }

    #[inline(always)]
    pub fn approximations(&self) -> &[V] {
        &self.approximations
    }

    /// The squared length of the shortest of these rows. Carried limbs do not cancel each other.
    #[inline(always)]
    pub fn least_norm(&self, rows: Range<usize>) -> V {
        let (t, mut least) = (self.dimension, V::splat(f64::INFINITY));
        for row in rows {
            let row = &self.approximations[row * t..][..t];
            least = least.min(dot(row, row));
        }
        least
    }

    /// Subtracts from row k those before it times their k `quotients`, shifted up by `shift` limbs.
    #[inline(always)]
    pub fn reduce_row(&mut self, quotients: &[V], shift: usize, guard: &mut Guard<V>) {
        let (t, limbs, width) = (self.dimension, self.limbs, self.width());
        let (others, row) = self.exact.split_at_mut(quotients.len() * width);
        for column in 0..t {
            let entry = &mut row[column * limbs..][..limbs];
            let mut scale = 1.0;
            for place in 0..limbs {
                // The top limb takes the terms that would pass it.
                let target = (place + shift).min(limbs - 1);
                scale *= if place + shift > target { LIMB } else { 1.0 };
                let mut sum = entry[target];
                for (i, quotient) in quotients.iter().enumerate() {
                    let limb = others[i * width + column * limbs + place];
                    sum = guard.watch(sum.minus(quotient.mul(V::splat(scale)), limb));
                }
                entry[target] = sum;
            }
            carry(entry, guard);
        }
    }

    /// Replaces the rows by `matrix`·rows. Any integer matrix keeps them in the lattice.
    #[inline(always)]
    pub fn transform(&mut self, matrix: &[V], guard: &mut Guard<V>) {
        let (t, limbs, width) = (self.dimension, self.limbs, self.width());
        let (old, new) = (&self.exact[..t * width], &mut self.spare[..t * width]);
        // A function of its own keeps the guard in registers.
        V::enter(
            #[inline(always)]
            || {
                let mut watched = *guard;
                for row in 0..t {
                    for place in 0..width {
                        let mut sum = V::splat(0.0);
                        for (i, &factor) in matrix[row * t..][..t].iter().enumerate() {
                            sum = watched.watch(sum.plus(factor, old[i * width + place]));
                        }
                        new[row * width + place] = sum;
                    }
                }
                for entry in 0..t * t {
                    carry(&mut new[entry * limbs..][..limbs], &mut watched);
                }
                *guard = watched;
            },
        );
        std::mem::swap(&mut self.exact, &mut self.spare);
    }
}
