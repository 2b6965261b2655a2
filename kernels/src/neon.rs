//! The form for 64-bit ARM, where NEON has fused multiply-add: a vector is four 128-bit registers.

use crate::registers::on_each_register;
use crate::{LANES, Simd, Task};
use std::arch::aarch64::*;
use std::mem::transmute;

/// Exists only on a CPU with NEON.
#[derive(Clone, Copy)]
pub(crate) struct Neon(());

impl Neon {
    pub(crate) fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }
}

#[target_feature(enable = "neon")]
#[inline(never)]
fn compiled<T: Task>(simd: Neon, task: T) -> T::Output {
    task.run(simd)
}

impl Simd for Neon {
    type Vector = [float64x2_t; 4];
    const FUSED: bool = true;
    const REGISTERS: usize = 8;

    #[inline(always)]
    fn enter<T: Task>(self, task: T) -> T::Output {
        // SAFETY: the token proves the feature that `compiled` enables.
        unsafe { compiled(self, task) }
    }

    #[inline(always)]
    fn vector(self, lanes: [f64; LANES]) -> Self::Vector {
        // SAFETY: both types are 64 bytes in which any bit pattern is valid.
        unsafe { transmute(lanes) }
    }

    #[inline(always)]
    fn to_array(self, x: Self::Vector) -> [f64; LANES] {
        // SAFETY: as in `vector`.
        unsafe { transmute(x) }
    }

    #[inline(always)]
    fn splat(self, x: f64) -> Self::Vector {
        // SAFETY: the token proves the instruction.
        [unsafe { vdupq_n_f64(x) }; 4]
    }

    on_each_register!([0, 1, 2, 3] add(a, b) => vaddq_f64(a, b));
    on_each_register!([0, 1, 2, 3] sub(a, b) => vsubq_f64(a, b));
    on_each_register!([0, 1, 2, 3] mul(a, b) => vmulq_f64(a, b));
    on_each_register!([0, 1, 2, 3] mul_add(a, b, c) => vfmaq_f64(c, a, b));
    on_each_register!([0, 1, 2, 3] neg_mul_add(a, b, c) => vfmsq_f64(c, a, b));
}
