//! Capacities that are stored narrowly from the moment they are read.

use super::{Capacity, Scale};

/// With fewer values than this, widening would cost more than narrow storage saves.
const FEW: usize = 1 << 10;

/// A growing list of capacities, in the narrowest type that has held them so far. Memory that is written
/// for the first time is most of what a snapshot costs.
pub(crate) enum Narrow<C> {
    U8(Vec<u8>),
    U32(Vec<u32>),
    Given(Vec<C>),
}

impl<C: Capacity> Narrow<C> {
    pub fn with_capacity(expected: usize) -> Self {
        match Scale::is_float::<C>() || expected < FEW {
            true => Self::Given(Vec::with_capacity(expected)),
            false => Self::U8(Vec::with_capacity(expected)),
        }
    }

    /// Takes capacities that are not negative.
    pub fn extend(&mut self, batch: &[C]) {
        let largest =
            batch.iter().fold(C::zero(), |largest, &next| if next > largest { next } else { largest });
        loop {
            match self {
                Self::U8(values) if largest.to_u8().is_some() => {
                    return values.extend(batch.iter().map(|value| value.to_u8().unwrap_or(0)));
                }
                Self::U32(values) if largest.to_u32().is_some() => {
                    return values.extend(batch.iter().map(|value| value.to_u32().unwrap_or(0)));
                }
                Self::Given(values) => return values.extend_from_slice(batch),
                _ => self.widen(),
            }
        }
    }

    #[cold]
    fn widen(&mut self) {
        fn widened<A: Copy, B>(values: &Vec<A>, widen: impl Fn(A) -> B) -> Vec<B> {
            let mut wider = Vec::with_capacity(values.capacity());
            wider.extend(values.iter().map(|&value| widen(value)));
            wider
        }
        *self = match self {
            Self::U8(values) => Self::U32(widened(values, u32::from)),
            Self::U32(values) => Self::Given(widened(values, |value| C::from(value).expect("it was a `C`"))),
            Self::Given(_) => unreachable!("it holds every `C`"),
        };
    }
}
