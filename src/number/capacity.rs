//! The user's number types, and their exact translation into integers.
//!
//! A finite float is an integer times a power of two. Dividing all capacities by the smallest such
//! power makes them integers, so the engines never round.

use std::fmt::Debug;

use num_traits::float::FloatCore;
use num_traits::{NumCast, Zero};

use super::{Wide, WideExt, bit_length};
use crate::error::Error;

/// A number type for capacities, costs and weights: every primitive integer type, `f32` and `f64`.
///
/// Flows are computed in exact integer arithmetic whatever the type, so sums never overflow or
/// drift on the way. A float result is rounded at the end.
pub trait Capacity:
    Copy + Debug + PartialOrd + Zero + NumCast + Send + Sync + 'static + sealed::Kind
{
}

mod sealed {
    pub trait Kind {
        const IS_FLOAT: bool;
        /// The greatest finite number, by which users mean "no limit".
        const GREATEST: Self;
    }
}

macro_rules! capacities {
    ($is_float:literal: $($number:ty),*) => {$(
        impl Capacity for $number {}

        impl sealed::Kind for $number {
            const IS_FLOAT: bool = $is_float;
            const GREATEST: Self = Self::MAX;
        }
    )*};
}

capacities!(false: u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
capacities!(true: f32, f64);

/// One capacity, without its type.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scalar {
    Integer(u128),
    Float(f64),
}

impl Scalar {
    /// `value` is not negative.
    pub fn of<C: Capacity>(value: C) -> Self {
        if C::IS_FLOAT { Self::Float(Scale::float(value)) } else { Self::Integer(Scale::integer(value)) }
    }

    /// Only an infinite float becomes infinite.
    pub fn to<C: Capacity>(self) -> Result<C, Error> {
        let value = match self {
            Self::Integer(value) => C::from(value),
            Self::Float(value) => {
                C::from(value).filter(|&near| Scale::float(near).is_finite() == value.is_finite())
            }
        };
        value.ok_or_else(Scale::overflow::<C>)
    }

    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

/// The exponent of the smallest positive `f64`.
const FINEST: i32 = -1074;

/// A positive, finite number as `mantissa · 2^exponent` with an odd mantissa.
struct Binary {
    mantissa: u64,
    exponent: i32,
}

impl Binary {
    #[inline]
    fn of(value: f64) -> Self {
        let (mantissa, exponent, _) = FloatCore::integer_decode(value);
        let zeros = mantissa.trailing_zeros();
        Self { mantissa: mantissa >> zeros, exponent: exponent as i32 + zeros as i32 }
    }
}

/// The least `k` with `value < 2^k`, for a positive, finite `value`.
fn top_bit(value: f64) -> i32 {
    let Binary { mantissa, exponent } = Binary::of(value);
    exponent + mantissa.ilog2() as i32 + 1
}

/// How capacities map to integers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// The integer 1 stands for `2^exponent`.
    exponent: i32,
    /// Every capacity's integer is below `2^bits`.
    pub bits: u32,
    /// Whether larger capacities are cut down to `2^(bits - 1)`, which exceeds every finite flow.
    capped: bool,
}

impl Scale {
    /// The scale that keeps every finite capacity exact. None may be negative or NaN.
    pub fn exact<C: Capacity>(capacities: &[C]) -> Self {
        if !C::IS_FLOAT {
            let larger = |max: C, &next: &C| if next > max { next } else { max };
            let largest = capacities.iter().fold(C::zero(), larger);
            return Self {
                exponent: 0,
                bits: Wide::from(Self::integer(largest)).bit_length(),
                capped: false,
            };
        }
        Self::of_floats(capacities.iter().map(|&capacity| Self::float(capacity)))
    }

    fn of_floats(values: impl Iterator<Item = f64>) -> Self {
        let (mut finest, mut largest, mut infinite, mut count) = (i32::MAX, 0.0, false, 0);
        for value in values {
            count += 1;
            if value.is_infinite() {
                infinite = true;
            } else if value > 0.0 {
                finest = finest.min(Binary::of(value).exponent);
                largest = value.max(largest);
            }
        }
        let (exponent, bits) =
            if largest > 0.0 { (finest, (top_bit(largest) - finest) as u32) } else { (0, 0) };
        Self { exponent, bits: bits + if infinite { bit_length(count) + 1 } else { 0 }, capped: infinite }
    }

    /// [`exact`](Self::exact) for values of either sign.
    pub fn signed<C: Capacity>(values: impl Iterator<Item = C>) -> Self {
        match C::IS_FLOAT {
            true => Self::of_floats(values.map(|value| Self::float(value).abs())),
            false => Self::exact(&[values.fold(0, |bits, value| bits | Self::magnitude(value))]),
        }
    }

    /// [`encode`](Self::encode) for a value of either sign.
    #[inline]
    pub fn encode_signed<C: Capacity>(&self, value: C) -> Wide {
        if !C::IS_FLOAT {
            return value.to_i128().map_or_else(|| self.encode(value), Wide::from_i128);
        }
        let size = self.encode(Self::float(value).abs());
        if value < C::zero() { -size } else { size }
    }

    /// [`decode`](Self::decode) for an amount of either sign.
    pub fn decode_signed<C: Capacity>(&self, amount: Wide) -> Result<C, Error> {
        let negative = match (amount < Wide::ZERO, C::IS_FLOAT) {
            (false, _) => return self.decode(amount),
            (true, true) => C::from(-Self::float(self.decode::<C>(-amount)?)),
            (true, false) => {
                (-amount).to_u128().and_then(|size| 0i128.checked_sub_unsigned(size)).and_then(C::from)
            }
        };
        negative.ok_or_else(Self::overflow::<C>)
    }

    /// The absolute value of an integer.
    fn magnitude<C: Capacity>(value: C) -> u128 {
        value.to_i128().map_or_else(|| Self::integer(value), i128::unsigned_abs)
    }

    /// A scale for a flow whose value lies between `least` and `edge_count · least`. Rounding every
    /// capacity down changes that value by less than one part in 2⁵³.
    pub fn around(least: f64, edge_count: usize) -> Self {
        let spread = bit_length(edge_count) as i32;
        let exponent = (top_bit(least) - 54 - spread).max(FINEST);
        Self { exponent, bits: (top_bit(least) + spread + 1 - exponent) as u32, capped: true }
    }

    /// This scale with `bits` bits, which are no fewer than it has. Floats get the new bits at both ends.
    pub fn widened(self, bits: u32, is_float: bool) -> Self {
        let finer = if is_float { (bits - self.bits) as i32 / 2 } else { 0 };
        Self { exponent: (self.exponent - finer).max(FINEST), bits, ..self }
    }

    /// Whether `value` is exact on this scale, as one of `count` capacities.
    #[inline]
    pub fn holds<C: Capacity>(&self, value: C, count: usize) -> bool {
        if !C::IS_FLOAT {
            return Wide::from(Self::integer(value)).bit_length() <= self.bits;
        }
        let finite_bits = self.bits - if self.capped { bit_length(count) + 1 } else { 0 };
        match Self::float(value) {
            0.0 => true,
            f64::INFINITY => self.capped,
            value => Binary::of(value).exponent >= self.exponent && !self.exceeds(value, finite_bits),
        }
    }

    /// An `amount` of either sign on a `coarser` scale, from which this one has been [widened](Self::widened).
    pub fn refine(&self, amount: Wide, coarser: Self) -> Wide {
        let size = if coarser.is_infinite(amount) { self.cap() } else { self.convert(amount.abs(), coarser) };
        if amount < Wide::ZERO { -size } else { size }
    }

    /// An `amount` on an `earlier` scale, rounded down; [`Wide::MAX`] if it exceeds every capacity.
    pub fn convert(&self, amount: Wide, earlier: Self) -> Wide {
        match earlier.exponent - self.exponent {
            _ if amount == Wide::ZERO => amount,
            shift if amount.bit_length() as i32 + shift > self.bits as i32 => Wide::MAX,
            shift => amount.shifted(shift),
        }
    }

    /// The integer for `value`, rounded down.
    #[inline]
    pub fn encode<C: Capacity>(&self, value: C) -> Wide {
        if !C::IS_FLOAT {
            return Self::integer(value).into();
        }
        match Self::float(value) {
            0.0 => Wide::ZERO,
            value if self.capped && self.exceeds(value, self.bits - 1) => self.cap(),
            value => {
                let Binary { mantissa, exponent } = Binary::of(value);
                Wide::from(mantissa).shifted(exponent - self.exponent)
            }
        }
    }

    /// The integer for a limit on the flow: [`Wide::MAX`] if no flow can reach it, and `None` if
    /// this scale cannot tell when a flow does.
    pub fn encode_limit(&self, limit: Scalar) -> Option<Wide> {
        let value = match limit {
            Scalar::Integer(value) => return Some(self.encode(value)),
            Scalar::Float(value) => value,
        };
        if value == 0.0 {
            Some(Wide::ZERO)
        } else if value.is_infinite() || !self.capped && self.exceeds(value, self.bits + 31) {
            Some(Wide::MAX)
        } else if Binary::of(value).exponent < self.exponent
            || self.capped && self.exceeds(value, self.bits - 1)
        {
            None
        } else {
            Some(self.encode(value))
        }
    }

    /// The number that `amount` stands for.
    pub fn decode<C: Capacity>(&self, amount: Wide) -> Result<C, Error> {
        let value = if !C::IS_FLOAT {
            amount.to_u128().and_then(C::from)
        } else if self.capped && amount >= self.cap() {
            return Err(Error::Unbounded);
        } else {
            C::from(amount.scaled(self.exponent)).filter(|&value| Self::float(value).is_finite())
        };
        value.ok_or_else(Self::overflow::<C>)
    }

    /// The same for one capacity, which may be infinite.
    pub fn decode_capacity<C: Capacity>(&self, amount: Wide) -> C {
        self.decode(amount).unwrap_or_else(|_| Self::infinity())
    }

    pub fn overflow<C: Capacity>() -> Error {
        Error::Overflow { capacity_type: std::any::type_name::<C>() }
    }

    /// Only floats have one.
    pub fn infinity<C: Capacity>() -> C {
        C::from(f64::INFINITY).expect("only a float can be unbounded")
    }

    /// The k for which the type's `EPSILON` is 2⁻ᵏ, if it is a float.
    pub fn precision<C: Capacity>() -> Option<u32> {
        C::IS_FLOAT
            .then_some(if size_of::<C>() == 4 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS } - 1)
    }

    /// A float of the greatest size becomes infinite, since no exact scale would hold it beside ordinary amounts.
    #[inline]
    pub fn infinite_if_greatest<C: Capacity>(value: C) -> C {
        let is_greatest = C::IS_FLOAT && Self::float(value).abs() == Self::float(C::GREATEST);
        if is_greatest { C::from(Self::float(value) * f64::INFINITY).unwrap_or(value) } else { value }
    }

    /// The integer 1 stands for 2 to this power.
    pub fn exponent(&self) -> i32 {
        self.exponent
    }

    /// Whether `amount` stands for infinity, of either sign.
    #[inline]
    pub fn is_infinite(&self, amount: Wide) -> bool {
        self.capped && amount.abs() >= self.cap()
    }

    /// Whether the integer 1 stands for a capacity of 1, and no capacity is larger.
    pub fn is_unit(&self) -> bool {
        self.exponent == 0 && self.bits <= 1 && !self.capped
    }

    /// Whether the integer for `value` is at least `2^bits`.
    fn exceeds(&self, value: f64, bits: u32) -> bool {
        value.is_infinite() || top_bit(value) - self.exponent > bits as i32
    }

    fn cap(&self) -> Wide {
        Wide::ONE.shifted(self.bits as i32 - 1)
    }

    #[inline]
    pub(super) fn integer<C: Capacity>(value: C) -> u128 {
        debug_assert!(!C::IS_FLOAT && value >= C::zero(), "{value:?} is a float or negative");
        value.to_u128().unwrap_or(0)
    }

    #[inline]
    pub fn float<C: Capacity>(value: C) -> f64 {
        value.to_f64().expect("every primitive converts to f64")
    }
}
