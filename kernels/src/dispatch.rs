//! The choice of a form at run time.

use crate::Simd;
#[cfg(target_arch = "aarch64")]
use crate::neon::Neon;
use crate::portable::Portable;
#[cfg(target_arch = "x86_64")]
use crate::{avx2::Avx2, avx512::Avx512};
use std::fmt;
use std::str::FromStr;

/// A computation written once for all forms.
pub trait Task {
    /// What it returns.
    type Output;
    /// The computation. Mark it `#[inline(always)]`, or it loses its vector code.
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A form of the arithmetic. All forms give the same residues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// Any CPU.
    Portable,
    /// x86-64 with AVX2 and FMA.
    Avx2,
    /// x86-64 with AVX-512 F, DQ and VL.
    Avx512,
    /// 64-bit ARM.
    Neon,
}

impl Kernel {
    /// The forms for x86-64, slowest first. [`Kernel::every`] has those of all CPUs.
    pub const ALL: [Kernel; 3] = [Kernel::Portable, Kernel::Avx2, Kernel::Avx512];

    /// Every form. Of those that one CPU can run, the slower come first.
    pub fn every() -> impl Iterator<Item = Kernel> {
        Self::ALL.into_iter().chain([Kernel::Neon])
    }

    /// The forms that this CPU can run, slowest first.
    pub fn supported() -> impl Iterator<Item = Kernel> {
        Self::every().filter(|form| form.is_supported())
    }

    /// The fastest form that this CPU can run.
    pub fn best() -> Kernel {
        Self::supported().last().unwrap_or(Kernel::Portable)
    }

    /// Whether this CPU can run the form.
    pub fn is_supported(self) -> bool {
        match self {
            Kernel::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2 => Avx2::detect().is_some(),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512 => Avx512::detect().is_some(),
            #[cfg(target_arch = "aarch64")]
            Kernel::Neon => Neon::detect().is_some(),
            _ => false,
        }
    }

    /// `portable`, `avx2`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        match self {
            Kernel::Portable => "portable",
            Kernel::Avx2 => "avx2",
            Kernel::Avx512 => "avx512",
            Kernel::Neon => "neon",
        }
    }

    /// Runs `task` in this form, or in the portable one if the CPU lacks it.
    #[inline]
    pub fn run<T: Task>(self, task: T) -> T::Output {
        #[cfg(target_arch = "x86_64")]
        if self == Kernel::Avx512
            && let Some(simd) = Avx512::detect()
        {
            return simd.enter(task);
        } else if self == Kernel::Avx2
            && let Some(simd) = Avx2::detect()
        {
            return simd.enter(task);
        }
        #[cfg(target_arch = "aarch64")]
        if self == Kernel::Neon
            && let Some(simd) = Neon::detect()
        {
            return simd.enter(task);
        }
        Portable.enter(task)
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Kernel {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::every()
            .find(|form| form.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| "the kernels are portable, avx2, avx512 and neon".to_owned())
    }
}
