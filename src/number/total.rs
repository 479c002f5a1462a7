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

    /// The number that this stands for, if its factors were on these `scales`. A float is rounded to the nearest, and an integer never.
    pub fn decode<K: Capacity>(&self, scales: [Scale; 2]) -> Result<K, Error> {
        let exponent = scales[0].exponent() + scales[1].exponent();
        let sum = &self.large + to_big(self.small);
        let nearest = || libm::scalbn(sum.to_f64().expect("every integer has a nearest float"), exponent);
        let value = match Scale::is_float::<K>() {
            true => K::from(nearest()).filter(|&value| Scale::float(value).is_finite()),
            false => {
                if sum.trailing_zeros().is_some_and(|zeros| (zeros as i64) < -i64::from(exponent)) {
                    let expected = "a whole number, as the costs are integers; give the costs as floats";
                    return Err(Error::invalid("the total cost", nearest(), expected));
                }
                let whole = if exponent < 0 { sum >> -exponent } else { sum << exponent };
                whole.to_i128().map_or_else(|| whole.to_u128().and_then(K::from), K::from)
            }
        };
        value.ok_or_else(Scale::overflow::<K>)
    }
}

fn to_big(value: Wide) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}
