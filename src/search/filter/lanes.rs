//! The vector interface that the kernel is written against, one candidate in each lane.
//!
//! Every function that touches lanes is `#[inline(always)]`: it has to be compiled inside
//! [`Lanes::enter`], which is where the instruction set is switched on.

/// A vector of `f64`. Only `rough_recip` may be less exact than IEEE 754 demands.
pub(super) trait Lanes: Copy + 'static {
    const WIDTH: usize;
    type Mask: Copy;

    /// Calls `work` with this vector type's instructions enabled.
    fn enter(work: impl FnOnce());

    fn splat(value: f64) -> Self;
    fn load(from: &[f64]) -> Self;
    /// Writes the lanes whose bit is set in `keep` to the front of `to`, which must hold `WIDTH`.
    fn store_kept(self, keep: u64, to: &mut [f64]);

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    /// Either operand, if one is NaN.
    fn max(self, other: Self) -> Self;
    /// Either operand, if one is NaN.
    fn min(self, other: Self) -> Self;
    /// The bitwise or.
    fn or(self, other: Self) -> Self;
    /// `self + a·b`, rounded once.
    fn plus(self, a: Self, b: Self) -> Self;
    /// `self − a·b`, rounded once.
    fn minus(self, a: Self, b: Self) -> Self;
    fn round(self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn rough_recip(self) -> Self;

    /// False where either operand is NaN.
    fn less(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn bits(mask: Self::Mask) -> u64;
}

/// Defines lane methods that differ only in name and arity, each as one expression.
macro_rules! lane_methods {
    ($($name:ident($this:ident $(, $arg:ident)*) => $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $arg: Self)*) -> Self {
            let $this = self;
            $body
        }
    )*};
}

/// A loop over a constant range within 0..8, written out in full. The compiler leaves large bodies
/// rolled, and arrays that a rolled loop indexes stay in memory instead of registers.
macro_rules! unrolled {
    ($i:ident in $range:expr => $body:block) => {
        unrolled!($i, $range, $body, 0 1 2 3 4 5 6 7)
    };
    ($i:ident, $range:expr, $body:block, $($value:literal)*) => {$(
        if const { matches!($range, range if range.start < $value + 1 && $value < range.end) } {
            // The call hides the value from the lints, which would check the copies that never run.
            let $i: usize = std::convert::identity($value);
            $body
        }
    )*};
}
pub(super) use unrolled;

impl Lanes for f64 {
    const WIDTH: usize = 1;
    type Mask = bool;

    #[inline(never)]
    fn enter(work: impl FnOnce()) {
        work();
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        from[0]
    }
    #[inline(always)]
    fn store_kept(self, _keep: u64, to: &mut [f64]) {
        to[0] = self;
    }
    lane_methods! {
        add(x, y) => x + y;
        sub(x, y) => x - y;
        mul(x, y) => x * y;
        div(x, y) => x / y;
        max(x, y) => if x > y { x } else { y };
        min(x, y) => if x < y { x } else { y };
        or(x, y) => f64::from_bits(x.to_bits() | y.to_bits());
        plus(x, a, b) => a.mul_add(b, x);
        minus(x, a, b) => (-a).mul_add(b, x);
        round(x) => x.round_ties_even();
        abs(x) => f64::abs(x);
        sqrt(x) => f64::sqrt(x);
        rough_recip(x) => 1.0 / x;
    }
    #[inline(always)]
    fn less(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn bits(mask: bool) -> u64 {
        mask.into()
    }
}

/// Two vectors in step. Reduction is one long chain of dependent instructions, and a second chain
/// fills the waits of the first.
#[derive(Clone, Copy)]
pub(super) struct Pair<V>(V, V);

macro_rules! on_both {
    ($($name:ident($($arg:ident),*)),*) => {
        lane_methods! {
            $($name(x $(, $arg)*) => Pair(x.0.$name($($arg.0),*), x.1.$name($($arg.1),*));)*
        }
    };
}

impl<V: Lanes> Lanes for Pair<V> {
    const WIDTH: usize = 2 * V::WIDTH;
    type Mask = (V::Mask, V::Mask);

    #[inline(always)]
    fn enter(work: impl FnOnce()) {
        V::enter(work);
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Pair(V::splat(value), V::splat(value))
    }
    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        let from = &from[..Self::WIDTH];
        Pair(V::load(from), V::load(&from[V::WIDTH..]))
    }
    #[inline(always)]
    fn store_kept(self, keep: u64, to: &mut [f64]) {
        let (first, to) = (keep & ((1 << V::WIDTH) - 1), &mut to[..Self::WIDTH]);
        self.0.store_kept(first, to);
        self.1.store_kept(keep >> V::WIDTH, &mut to[first.count_ones() as usize..]);
    }
    on_both!(add(y), sub(y), mul(y), div(y), max(y), min(y), or(y), plus(a, b), minus(a, b));
    on_both!(round(), abs(), sqrt(), rough_recip());
    #[inline(always)]
    fn less(self, other: Self) -> Self::Mask {
        (self.0.less(other.0), self.1.less(other.1))
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Pair(V::select(mask.0, yes.0, no.0), V::select(mask.1, yes.1, no.1))
    }
    #[inline(always)]
    fn bits(mask: Self::Mask) -> u64 {
        V::bits(mask.0) | V::bits(mask.1) << V::WIDTH
    }
}
