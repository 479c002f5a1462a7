//! An exact sum of products of amounts and costs.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Capacity, Scale, Wide, WideExt};
use crate::error::Error;

/// The value is `small + large`. Most products go to `small`, which allocates nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Total {
    small: Wide,
    large: BigInt,
}

impl Total {
    #[inline]
    pub fn add_product(&mut self, one: Wide, other: Wide) {
        if one.abs().bit_length() + other.abs().bit_length() < i128::BITS {
            self.small += Wide::from_i128(one.as_i128() * other.as_i128());
        } else {
            self.large += to_big(one) * to_big(other);
        }
    }

    /// The number that this stands for, if its factors were on these `scales`. A float is rounded to the nearest.
    pub fn decode<K: Capacity>(&self, scales: [Scale; 2]) -> Result<K, Error> {
        let exponent = scales[0].exponent() + scales[1].exponent();
        let value = match Scale::is_float::<K>() {
            true => K::from(self.to_f64(exponent)).filter(|&value| Scale::float(value).is_finite()),
            false => {
                let (size, is_negative) = self.to_integer(exponent).ok_or_else(Scale::overflow::<K>)?;
                if is_negative { 0i128.checked_sub_unsigned(size).and_then(K::from) } else { K::from(size) }
            }
        };
        value.ok_or_else(Scale::overflow::<K>)
    }

    fn to_f64(&self, exponent: i32) -> f64 {
        let sum = &self.large + to_big(self.small);
        libm::scalbn(sum.to_f64().expect("every integer has a nearest float"), exponent)
    }

    /// The size and sign of the nearest integer. There is a fraction only if the amounts were floats.
    fn to_integer(&self, exponent: i32) -> Option<(u128, bool)> {
        let sum = &self.large + to_big(self.small);
        let size = match exponent {
            0.. => sum.magnitude() << exponent,
            _ => ((sum.magnitude() >> (-exponent - 1)) + 1u8) >> 1,
        };
        Some((size.to_u128()?, sum < BigInt::ZERO))
    }
}

fn to_big(value: Wide) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}
