//! Gradients and flows in fixed point, so that their sums are exact: a large term that is added and taken away again
//! leaves the small ones as they were.

use crate::number::{Wide, WideExt};

/// The integer 1 stands for 2 to this power, which is about 7 · 10⁻⁴³.
const EXPONENT: i32 = -140;
const PER_UNIT: f64 = f64::from_bits(((1023 - EXPONENT) as u64) << 52);
pub(crate) const UNIT: f64 = 1.0 / PER_UNIT;

/// The most that the absolute values of all gradients may add up to. A [`Wide`] holds forty times as much.
pub(crate) const LARGEST_SUM: f64 = 1e33;

/// `value`, rounded towards zero, and cut off at [`LARGEST_SUM`].
#[inline]
pub(crate) fn to_fixed(value: f64) -> Wide {
    let size = Wide::from_f64(value.abs().min(LARGEST_SUM) * PER_UNIT);
    if value < 0.0 { -size } else { size }
}

/// The float nearest to `value`.
pub(super) fn to_float(value: Wide) -> f64 {
    if value < Wide::ZERO { -(-value).scaled(EXPONENT) } else { value.scaled(EXPONENT) }
}
