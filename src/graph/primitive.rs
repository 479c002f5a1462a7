//! The capacity that an edge's own weight stands for, whatever its type.

use castaway::cast;

use crate::error::{EdgeName, Error};
use crate::number::{Capacity, Scale};

/// Reads primitive numbers as capacities, and any other weight as 1.
#[derive(Default)]
pub(crate) struct WholeCapacities {
    /// Whether an infinite capacity, and whether a finite one, has been cut down to `usize::MAX`.
    cut_infinite: bool,
    cut_finite: bool,
}

impl WholeCapacities {
    #[inline]
    pub fn of<W>(&mut self, weight: &W, edge: EdgeName) -> Result<usize, Error> {
        macro_rules! if_one_of {
            ($($number:ty),*) => {$(
                if let Ok(&number) = cast!(weight, &$number) {
                    return self.of_number(number, edge);
                }
            )*};
        }
        if_one_of!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
        Ok(1)
    }

    #[inline]
    fn of_number<C: Capacity>(&mut self, number: C, edge: EdgeName) -> Result<usize, Error> {
        let number = super::valid_capacity(number, edge)?;
        match number.to_usize() {
            Some(whole) if !Scale::is_float::<C>() || whole as f64 == Scale::float(number) => Ok(whole),
            Some(_) => Err(Error::FractionalCapacity { edge, capacity: format!("{number:?}") }),
            None => {
                *if Scale::float(number).is_finite() {
                    &mut self.cut_finite
                } else {
                    &mut self.cut_infinite
                } = true;
                Ok(usize::MAX)
            }
        }
    }

    /// Cutting capacities down changes no flow whose value is below `usize::MAX`. Any other has a true value above that.
    pub fn check(&self, value: Result<usize, &Error>) -> Result<(), Error> {
        match value {
            Ok(usize::MAX) | Err(Error::Overflow { .. }) if self.cut_finite => {
                Err(Scale::overflow::<usize>())
            }
            Ok(usize::MAX) | Err(Error::Overflow { .. }) if self.cut_infinite => Err(Error::Unbounded),
            _ => Ok(()),
        }
    }
}
