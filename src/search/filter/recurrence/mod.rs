//! The kernel for recurrences of any order, in any dimension and with any number of limbs.
//!
//! For order k, the dual lattice of dimension k is m times the grid, and the characteristic
//! polynomial is the monic row that extends it. From there on each dimension adds a row as in
//! [`super::kernel`]. But rows stay wider than an `f64` for several dimensions, and the search is
//! decided well past dimension 8. So sizes are not constants here: the numbers stay in the cache,
//! several vectors of lanes share each loop's overhead, and the code is compiled once.

mod guide;
mod plan;
mod rows;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::exact::Guard;
use super::lanes::Lanes;
use super::queue::Queue;
use super::stage::list_numbers;
use super::{Bar, Job};
use guide::Guide;
use plan::Step;
use rows::Rows;

/// Recurrences are tested up to this dimension. Beyond it, reduction alone finds too little.
pub(super) const TOP_DIMENSION: usize = 32;
/// A coefficient above this, times those of a round's matrix, would leave a limb too little room.
const SKEW: f64 = 256.0;

/// A stacked candidate is its number, its slack, and the limbs of its rows and its head.
pub(super) fn run<V: Lanes>(job: &mut Job<'_>, order: usize) {
    let Job { modulus, bars, multipliers, stacks, spare_work, survivors, .. } = job;
    let (steps, slack) = (plan::steps(modulus, order, bars), plan::slack(modulus, order, bars));
    if steps.is_empty() {
        return survivors.extend(0..(multipliers.len() / order) as u32);
    }
    stacks.resize_with(stacks.len().max(steps.len()), Queue::default);
    let mut groups = (0..).step_by(V::WIDTH).zip(multipliers.chunks(order * V::WIDTH));
    let room = Room::of(&steps);
    let spare = spare_work.take().and_then(|work| work.downcast::<Work<V>>().ok());
    let mut work = spare.filter(|it| it.room == room).map_or_else(|| Work::new(room), |it| *it);
    V::enter(
        #[inline(always)]
        || {
            // A stack that has just filled goes first, so that none holds two groups.
            let mut level = 0;
            loop {
                if level > 0 && stacks[level].len >= V::WIDTH {
                    work.pop(&steps[level], &mut stacks[level]);
                } else if let Some((first, coefficients)) = groups.next() {
                    level = 0;
                    work.start(first..first + (coefficients.len() / order) as u32, slack);
                    work.rows.start(&steps[0], modulus.wrapped, coefficients);
                } else if let Some(unfinished) = stacks.iter().position(|stack| stack.len > 0) {
                    level = unfinished;
                    work.pop(&steps[level], &mut stacks[level]);
                } else {
                    return;
                }
                work.reduce(&steps[level]);
                let passed = work.reject_short(&steps[level].bar);
                level = (level + 1) % steps.len();
                let pushed = match level > 0 && passed != 0 {
                    true => work.push(passed, &steps[level], &mut stacks[level]),
                    false => 0,
                };
                list_numbers(work.number, passed & !pushed, survivors);
            }
        },
    );
    **spare_work = Some(Box::new(work));
}

/// The most that any step needs.
#[derive(Clone, Copy, PartialEq)]
struct Room {
    dimension: usize,
    limbs: usize,
}

impl Room {
    fn of(steps: &[Step]) -> Self {
        let limbs = steps.iter().map(|step| step.dimension.pow(2) * step.limbs).max();
        Self { dimension: steps[steps.len() - 1].dimension, limbs: limbs.unwrap_or(0) }
    }
}

/// One group of lanes in one dimension.
struct Work<V> {
    room: Room,
    /// The lanes that hold a candidate.
    filled: u64,
    number: V,
    slack: V,
    /// The squared length of the shortest exact, non-zero row so far.
    least: V,
    guard: Guard<V>,
    rows: Rows<V>,
    guide: Guide<V>,
}

impl<V: Lanes> Work<V> {
    fn new(room: Room) -> Self {
        let (zero, rows) = (V::splat(0.0), Rows::new(room.dimension, room.limbs));
        let (guard, guide) = (Guard::new(), Guide::new(room.dimension));
        Self { room, filled: 0, number: zero, slack: zero, least: zero, guard, rows, guide }
    }

    #[inline(always)]
    fn start(&mut self, numbers: Range<u32>, slack: f64) {
        self.filled = (1 << numbers.len()) - 1;
        let mut lanes = [0.0; 64];
        lanes.iter_mut().zip(numbers).for_each(|(lane, number)| *lane = number.into());
        (self.number, self.slack) = (V::load(&lanes), V::splat(slack));
    }

    #[inline(always)]
    fn pop(&mut self, step: &Step, stack: &mut Queue) {
        let count = stack.len.min(V::WIDTH);
        stack.len -= count;
        let mut reader = stack.reader(stack.len);
        (self.filled, self.number, self.slack) = ((1 << count) - 1, reader.take(), reader.take());
        self.rows.read(step, &mut reader);
    }

    /// As in Lehmer's gcd, each round reduces an approximation and applies the transform exactly.
    #[inline(always)]
    fn reduce(&mut self, step: &Step) {
        let t = step.dimension;
        (self.least, self.guard) = (V::splat(f64::INFINITY), Guard::new());
        self.rows.approximate(0..t);
        for round in 1..=step.rounds {
            // A lane that is rejected already need not hold the others up.
            let open = self.filled & !V::bits(self.least.less(V::splat(step.bar.squared_length)));
            for k in 0..t {
                self.orthogonalize(k, t, if round == 1 && k + 1 == t { 0.5 } else { SKEW }, open);
            }
            if round == 1 {
                self.rows.keep_monic();
                // Small coefficients make this row short already, and the quotients by it too large.
                self.measure(t - 1..t);
            }
            self.rows.transform(self.guide.reduce(step, round, open), &mut self.guard);
            self.rows.approximate(0..t);
            self.measure(0..t);
        }
    }

    /// Finds the Gram–Schmidt data of row k, and first size-reduces it if a coefficient is above
    /// `ignored`. That is so for the new row, and after any row that is far shorter than the rest,
    /// as components with close moduli and small coefficients leave in an early round.
    #[inline(always)]
    fn orthogonalize(&mut self, k: usize, t: usize, ignored: f64, wanted: u64) {
        let Self { rows, guide, guard, .. } = self;
        guide.factor(rows.approximations(), t, k);
        for shift in (0..guide.quotient_limbs(k, ignored, wanted)).rev() {
            rows.reduce_row(guide.nearest(k, shift), shift, guard);
            rows.approximate(k..k + 1);
            guide.factor(rows.approximations(), t, k);
        }
    }

    /// Notes the shortest of these rows, in the lanes where it is exact and not zero.
    #[inline(always)]
    fn measure(&mut self, rows: Range<usize>) {
        // NaN fails both comparisons.
        let norm = self.guard.spoil_unless_exact(self.rows.least_norm(rows));
        let norm = V::select(V::splat(0.0).less(norm), norm, self.least);
        self.least = V::select(norm.less(self.least), norm, self.least);
    }

    /// The lanes that have had no row too short.
    #[inline(always)]
    fn reject_short(&mut self, bar: &Bar) -> u64 {
        self.filled & !bar.failing(self.least, &mut self.slack)
    }

    /// Stacks for the `next` step those of the lanes whose rows are still exact, and returns them.
    /// The others can prove no more, and survive.
    #[inline(always)]
    fn push(&mut self, lanes: u64, next: &Step, stack: &mut Queue) -> u64 {
        self.rows.narrow(next.limbs, &mut self.guard);
        stack.reserve(2 + next.dimension * (next.dimension - 1) * next.limbs, 0);
        let exact = lanes & self.guard.exact();
        let mut writer = stack.writer(exact);
        writer.put(&[self.number, self.slack]);
        self.rows.write(next.limbs, &mut writer);
        exact
    }
}
