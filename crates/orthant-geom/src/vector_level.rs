//! The choice of vector instructions.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

use fearless_simd::Level;

/// A set of vector instructions that this processor has.
///
/// An index uses the [`best`](Self::best) one unless its builder is given another. Answers are the
/// same at every level: choose one only to measure or test it. Without the `std` feature the
/// processor cannot be asked, and the best level is the one that the compiler's target guarantees.
///
/// ```
/// use orthant_geom::VectorLevel;
///
/// assert_eq!(VectorLevel::available()[0], VectorLevel::best());
/// ```
#[derive(Clone, Copy)]
pub struct VectorLevel(pub(crate) Level);

impl VectorLevel {
    /// The widest level.
    #[inline]
    pub fn best() -> Self {
        Self(Level::try_detect().unwrap_or(Level::baseline()))
    }

    /// Every level, widest first.
    pub fn available() -> Vec<Self> {
        let best = Self::best().0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let narrower = [
            best.as_avx2().map(Level::Avx2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_sse2().map(Level::Sse2),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let narrower: [Option<Level>; 0] = [];

        let mut levels: Vec<Self> =
            [best].into_iter().chain(narrower.into_iter().flatten()).map(Self).collect();
        levels.dedup();
        levels
    }

    /// `avx512`, `avx2`, `sse4.2`, `sse2`, `neon`, `simd128` or `scalar`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "avx512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse4_2(_) => "sse4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) => "sse2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Level::WasmSimd128(_) => "simd128",
            _ => "scalar",
        }
    }
}

impl Default for VectorLevel {
    fn default() -> Self {
        Self::best()
    }
}

impl PartialEq for VectorLevel {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for VectorLevel {}

impl Hash for VectorLevel {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Display for VectorLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for VectorLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VectorLevel").field(&self.name()).finish()
    }
}
