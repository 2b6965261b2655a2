//! Modular vector arithmetic in portable, AVX2, AVX-512 and NEON forms.
//!
//! A residue is an integer held exactly in an `f64`, and a vector is [`LANES`] of them, each lane
//! with its own modulus. A computation is written once, as a [`Task`] generic over [`Simd`], and
//! [`Kernel::run`] compiles and picks the form for this CPU. All forms agree modulo the primes,
//! and each accepts the residues of any other.
//!
//! ```
//! use enumerant_kernels::{Field, Kernel, Simd, Task, canonical};
//!
//! struct Square(f64);
//! impl Task for Square {
//!     type Output = f64;
//!     #[inline(always)]
//!     fn run<S: Simd>(self, simd: S) -> f64 {
//!         let x = simd.splat(self.0);
//!         simd.to_array(Field::new(simd, &[101]).mul(x, x))[0]
//!     }
//! }
//! assert_eq!(canonical(Kernel::best().run(Square(12.0)), 101), 43);
//! ```

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod dispatch;
mod field;
mod ifma;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod registers;
mod simd;
mod window;

pub use dispatch::{Kernel, Task};
pub use field::{
    DotProduct, Field, MAX_MODULUS, ProductSum, canonical, centred, greatest_modulus,
    lazy_capacity, residue_bound,
};
pub use ifma::{Ifma, TileRow};
pub use simd::{LANES, Simd};
pub use window::{Window, prefetch_ahead};
