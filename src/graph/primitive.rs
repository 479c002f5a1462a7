//! The capacity that an edge's own weight stands for, whatever its type.

use castaway::cast;

use crate::error::{EdgeName, Error};
use crate::number::{Capacity, Scale};

/// Stands for every finite capacity above `usize::MAX`. No flow that fits a `usize` needs all of it.
const CLAMPED_FINITE: u128 = usize::MAX as u128 + 1;
/// Stands for an infinite capacity.
pub(crate) const CLAMPED_INFINITE: u128 = CLAMPED_FINITE + 1;

/// Reads a primitive number as a capacity, and any other weight as 1.
#[inline]
pub(crate) fn whole_capacity<W>(weight: &W, edge: EdgeName) -> Result<u128, Error> {
    macro_rules! if_one_of {
        ($($number:ty),*) => {$(
            if let Ok(&number) = cast!(weight, &$number) {
                return of_number(number, edge);
            }
        )*};
    }
    if_one_of!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
    Ok(1)
}

#[inline]
fn of_number<C: Capacity>(number: C, edge: EdgeName) -> Result<u128, Error> {
    let number = super::valid_capacity(number, edge)?;
    match number.to_usize() {
        Some(whole) if !C::IS_FLOAT || whole as f64 == Scale::float(number) => Ok(whole as u128),
        Some(_) => Err(Error::FractionalCapacity { edge, capacity: format!("{number:?}") }),
        None => Ok(if Scale::float(number).is_finite() { CLAMPED_FINITE } else { CLAMPED_INFINITE }),
    }
}
