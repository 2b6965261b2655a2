//! The form for AVX2 with FMA: a vector is two 256-bit registers.

use crate::registers::on_each_register;
use crate::{LANES, Simd, Task};
use std::arch::x86_64::*;
use std::mem::transmute;

/// Exists only on a CPU with AVX2, FMA, BMI1, BMI2 and POPCNT.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    /// For each half, all ones in the lanes below `count`.
    #[inline(always)]
    fn masks(self, count: usize) -> [__m256i; 2] {
        // SAFETY: the token proves the instructions.
        unsafe {
            let count = _mm256_set1_epi64x(count.min(LANES) as i64);
            [
                _mm256_cmpgt_epi64(count, _mm256_setr_epi64x(0, 1, 2, 3)),
                _mm256_cmpgt_epi64(count, _mm256_setr_epi64x(4, 5, 6, 7)),
            ]
        }
    }
}

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
#[inline(never)]
fn compiled<T: Task>(simd: Avx2, task: T) -> T::Output {
    task.run(simd)
}

impl Simd for Avx2 {
    type Vector = [__m256d; 2];
    const FUSED: bool = true;
    const REGISTERS: usize = 8;

    #[inline(always)]
    fn enter<T: Task>(self, task: T) -> T::Output {
        // SAFETY: the token proves the features that `compiled` enables.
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
        [unsafe { _mm256_set1_pd(x) }; 2]
    }

    on_each_register!([0, 1] add(a, b) => _mm256_add_pd(a, b));
    on_each_register!([0, 1] sub(a, b) => _mm256_sub_pd(a, b));
    on_each_register!([0, 1] mul(a, b) => _mm256_mul_pd(a, b));
    on_each_register!([0, 1] mul_add(a, b, c) => _mm256_fmadd_pd(a, b, c));
    on_each_register!([0, 1] neg_mul_add(a, b, c) => _mm256_fnmadd_pd(a, b, c));

    #[inline(always)]
    fn load_partial(self, from: &[f64]) -> Self::Vector {
        let [low, high] = self.masks(from.len());
        // SAFETY: the masks keep the reads inside `from`.
        unsafe {
            [
                _mm256_maskload_pd(from.as_ptr(), low),
                _mm256_maskload_pd(from.as_ptr().wrapping_add(4), high),
            ]
        }
    }
}
