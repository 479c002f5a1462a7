//! An exact sum of products of amounts and costs.

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use num_traits::float::FloatCore;

use super::{Capacity, Scale, Wide, WideExt};
use crate::error::Error;

/// The value is `small + large`. Most products go to `small`, which allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Total {
    small: Wide,
    large: BigInt,
}

impl Total {
    /// Every `f64` is a whole multiple of 2 to this power.
    pub const FLOAT_EXPONENT: i32 = -1075;

    #[inline]
    pub fn add_product(&mut self, one: Wide, other: Wide) {
        if one.abs().bit_length() + other.abs().bit_length() < i128::BITS {
            self.small += Wide::from_i128(one.as_i128() * other.as_i128());
        } else {
            self.large += to_big(one) * to_big(other);
        }
    }

    /// Adds `amount` times `cost`, in units of 2^[`FLOAT_EXPONENT`](Self::FLOAT_EXPONENT).
    pub fn add_float_product(&mut self, amount: Wide, cost: f64) {
        let (mantissa, exponent, sign) = FloatCore::integer_decode(cost);
        self.large += (to_big(amount) * mantissa * sign) << (i32::from(exponent) - Self::FLOAT_EXPONENT);
    }

    /// The nearest `K` to this total times 2^`exponent`. For an integer type, the nearest float must have no fraction.
    pub fn decode<K: Capacity>(&self, exponent: i32) -> Result<K, Error> {
        let sum = &self.large + to_big(self.small);
        let dropped = sum.bits().saturating_sub(1000) as i32;
        let near = libm::scalbn((&sum >> dropped).to_f64().expect("it is in range"), exponent + dropped);
        let value = if K::IS_FLOAT {
            K::from(near).filter(|&value| Scale::float(value).is_finite())
        } else if near.fract() == 0.0 {
            let whole = if exponent < 0 { ((sum >> (-exponent - 1)) + 1) >> 1 } else { sum << exponent };
            whole.to_i128().map_or_else(|| whole.to_u128().and_then(K::from), K::from)
        } else {
            let expected = "a whole number, as the costs are integers; give the costs as floats";
            return Err(Error::invalid("the total cost", near, expected));
        };
        value.ok_or_else(Scale::overflow::<K>)
    }
}

fn to_big(value: Wide) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}
