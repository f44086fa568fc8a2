//! The instruction sets, and the choice among them at run time. All `unsafe` code is here.
//!
//! Safety: the vector types are private to this module, and [`Backend::run`] names one only after
//! the processor has reported the features that its intrinsics need. Loads and stores go through
//! slices cut to the vector's width.
#![allow(unsafe_code)]

use super::lanes::{Lanes, lane_methods};
use super::{Job, kernel};
use crate::Result;
use crate::error::invalid;

/// The environment variable that forces a back end, for tests and measurements.
const VARIABLE: &str = "MODULANT_BACKEND";

/// An instruction set that this processor has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Backend {
    pub name: &'static str,
    kernel: fn(&mut Job<'_>),
}

impl Backend {
    /// The fastest first.
    pub fn available() -> Vec<Self> {
        let mut found = Vec::new();
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("popcnt")
        {
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq") {
                found.push(Self { name: "avx512", kernel: kernel::run::<x86::Avx512> });
            }
            found.push(Self { name: "avx2", kernel: kernel::run::<x86::Avx2> });
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        found.push(Self { name: "neon", kernel: kernel::run::<arm::Neon> });
        found.push(Self { name: "scalar", kernel: kernel::run::<f64> });
        found
    }

    pub fn chosen() -> Result<Self> {
        let available = Self::available();
        let Some(wanted) = std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) else {
            return Ok(available[0]);
        };
        available.iter().find(|backend| wanted == backend.name).copied().ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|backend| backend.name).collect();
            invalid!("{VARIABLE} is {wanted:?}: unset it, or use one of {}", names.join(", "))
        })
    }

    pub(super) fn run(self, job: &mut Job<'_>) {
        (self.kernel)(job);
    }
}

/// Defines lane methods that are one intrinsic each, with the operands in the order given.
macro_rules! intrinsics {
    ($($name:ident($($arg:ident),*) => $intrinsic:path[$($operand:ident),*];)*) => {
        lane_methods! { $($name($($arg),*) => Self(unsafe { $intrinsic($($operand.0),*) });)* }
    };
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Lanes, lane_methods};

    const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

    #[derive(Clone, Copy)]
    pub(super) struct Avx512(__m512d);

    impl Lanes for Avx512 {
        const WIDTH: usize = 8;
        type Mask = __mmask8;

        #[inline(always)]
        fn enter(work: impl FnOnce()) {
            #[target_feature(enable = "avx512f,avx512dq,avx2,fma,popcnt")]
            fn enabled(work: impl FnOnce()) {
                work();
            }
            unsafe { enabled(work) }
        }
        #[inline(always)]
        fn splat(value: f64) -> Self {
            Self(unsafe { _mm512_set1_pd(value) })
        }
        #[inline(always)]
        fn load(from: &[f64]) -> Self {
            Self(unsafe { _mm512_loadu_pd(from[..8].as_ptr()) })
        }
        #[inline(always)]
        fn store_kept(self, keep: u64, to: &mut [f64]) {
            // Compressing straight to memory is very slow on AMD's Zen 4.
            let to = to[..8].as_mut_ptr();
            unsafe { _mm512_storeu_pd(to, _mm512_maskz_compress_pd(keep as u8, self.0)) }
        }
        intrinsics! {
            add(x, y) => _mm512_add_pd[x, y];
            sub(x, y) => _mm512_sub_pd[x, y];
            mul(x, y) => _mm512_mul_pd[x, y];
            div(x, y) => _mm512_div_pd[x, y];
            max(x, y) => _mm512_max_pd[x, y];
            min(x, y) => _mm512_min_pd[x, y];
            or(x, y) => _mm512_or_pd[x, y];
            plus(x, a, b) => _mm512_fmadd_pd[a, b, x];
            minus(x, a, b) => _mm512_fnmadd_pd[a, b, x];
            round(x) => _mm512_roundscale_pd::<NEAREST>[x];
            abs(x) => _mm512_abs_pd[x];
            sqrt(x) => _mm512_sqrt_pd[x];
            rough_recip(x) => _mm512_rcp14_pd[x];
        }
        #[inline(always)]
        fn less(self, other: Self) -> __mmask8 {
            unsafe { _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, other.0) }
        }
        #[inline(always)]
        fn select(mask: __mmask8, yes: Self, no: Self) -> Self {
            Self(unsafe { _mm512_mask_blend_pd(mask, no.0, yes.0) })
        }
        #[inline(always)]
        fn bits(mask: __mmask8) -> u64 {
            mask.into()
        }
    }

    #[derive(Clone, Copy)]
    pub(super) struct Avx2(__m256d);

    /// For each set of kept lanes, the permutation of 32-bit halves that brings them to the front.
    static COMPRESSIONS: [[i32; 8]; 16] = {
        let mut table = [[0; 8]; 16];
        let mut entry = 0;
        while entry < 16 * 4 {
            let (keep, lane) = (entry / 4, entry % 4);
            if keep >> lane & 1 == 1 {
                let place = (keep & ((1_usize << lane) - 1)).count_ones() as usize;
                table[keep][2 * place] = 2 * lane as i32;
                table[keep][2 * place + 1] = 2 * lane as i32 + 1;
            }
            entry += 1;
        }
        table
    };

    impl Lanes for Avx2 {
        const WIDTH: usize = 4;
        type Mask = __m256d;

        #[inline(always)]
        fn enter(work: impl FnOnce()) {
            #[target_feature(enable = "avx2,fma,popcnt")]
            fn enabled(work: impl FnOnce()) {
                work();
            }
            unsafe { enabled(work) }
        }
        #[inline(always)]
        fn splat(value: f64) -> Self {
            Self(unsafe { _mm256_set1_pd(value) })
        }
        #[inline(always)]
        fn load(from: &[f64]) -> Self {
            Self(unsafe { _mm256_loadu_pd(from[..4].as_ptr()) })
        }
        #[inline(always)]
        fn store_kept(self, keep: u64, to: &mut [f64]) {
            unsafe {
                let order = _mm256_loadu_si256(COMPRESSIONS[keep as usize & 15].as_ptr().cast());
                let kept = _mm256_permutevar8x32_ps(_mm256_castpd_ps(self.0), order);
                _mm256_storeu_pd(to[..4].as_mut_ptr(), _mm256_castps_pd(kept));
            }
        }
        intrinsics! {
            add(x, y) => _mm256_add_pd[x, y];
            sub(x, y) => _mm256_sub_pd[x, y];
            mul(x, y) => _mm256_mul_pd[x, y];
            div(x, y) => _mm256_div_pd[x, y];
            max(x, y) => _mm256_max_pd[x, y];
            min(x, y) => _mm256_min_pd[x, y];
            or(x, y) => _mm256_or_pd[x, y];
            plus(x, a, b) => _mm256_fmadd_pd[a, b, x];
            minus(x, a, b) => _mm256_fnmadd_pd[a, b, x];
            round(x) => _mm256_round_pd::<NEAREST>[x];
            sqrt(x) => _mm256_sqrt_pd[x];
        }
        lane_methods! {
            rough_recip(x) => Self::splat(1.0).div(x);
            abs(x) => Self(unsafe { _mm256_andnot_pd(_mm256_set1_pd(-0.0), x.0) });
        }
        #[inline(always)]
        fn less(self, other: Self) -> __m256d {
            unsafe { _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0) }
        }
        #[inline(always)]
        fn select(mask: __m256d, yes: Self, no: Self) -> Self {
            Self(unsafe { _mm256_blendv_pd(no.0, yes.0, mask) })
        }
        #[inline(always)]
        fn bits(mask: __m256d) -> u64 {
            unsafe { _mm256_movemask_pd(mask) as u64 }
        }
    }
}

// Recent compilers regard most NEON intrinsics as safe, and older ones do not.
#[allow(unused_unsafe)]
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod arm {
    use std::arch::aarch64::*;

    use super::{Lanes, lane_methods};

    #[derive(Clone, Copy)]
    pub(super) struct Neon(float64x2_t);

    impl Lanes for Neon {
        const WIDTH: usize = 2;
        type Mask = uint64x2_t;

        #[inline(never)]
        fn enter(work: impl FnOnce()) {
            work();
        }
        #[inline(always)]
        fn splat(value: f64) -> Self {
            Self(unsafe { vdupq_n_f64(value) })
        }
        #[inline(always)]
        fn load(from: &[f64]) -> Self {
            Self(unsafe { vld1q_f64(from[..2].as_ptr()) })
        }
        #[inline(always)]
        fn store_kept(self, keep: u64, to: &mut [f64]) {
            to[0] = unsafe { vgetq_lane_f64::<0>(self.0) };
            to[keep as usize & 1] = unsafe { vgetq_lane_f64::<1>(self.0) };
        }
        intrinsics! {
            add(x, y) => vaddq_f64[x, y];
            sub(x, y) => vsubq_f64[x, y];
            mul(x, y) => vmulq_f64[x, y];
            div(x, y) => vdivq_f64[x, y];
            max(x, y) => vmaxq_f64[x, y];
            min(x, y) => vminq_f64[x, y];
            plus(x, a, b) => vfmaq_f64[x, a, b];
            minus(x, a, b) => vfmsq_f64[x, a, b];
            round(x) => vrndnq_f64[x];
            abs(x) => vabsq_f64[x];
            sqrt(x) => vsqrtq_f64[x];
        }
        lane_methods! {
            rough_recip(x) => Self::splat(1.0).div(x);
            or(x, y) => Self(unsafe {
                let either = vorrq_u64(vreinterpretq_u64_f64(x.0), vreinterpretq_u64_f64(y.0));
                vreinterpretq_f64_u64(either)
            });
        }
        #[inline(always)]
        fn less(self, other: Self) -> uint64x2_t {
            unsafe { vcltq_f64(self.0, other.0) }
        }
        #[inline(always)]
        fn select(mask: uint64x2_t, yes: Self, no: Self) -> Self {
            Self(unsafe { vbslq_f64(mask, yes.0, no.0) })
        }
        #[inline(always)]
        fn bits(mask: uint64x2_t) -> u64 {
            unsafe { (vgetq_lane_u64::<0>(mask) & 1) | (vgetq_lane_u64::<1>(mask) & 2) }
        }
    }
}
