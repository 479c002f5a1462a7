//! The user's capacities, without their type.

use super::{Amount, Capacity, Scale};

/// Capacities in the narrowest type that has held them so far. Memory that is written for the first time is most of
/// what a snapshot costs.
#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    U8(Vec<u8>),
    U32(Vec<u32>),
    U64(Vec<u64>),
    U128(Vec<u128>),
    F64(Vec<f64>),
}

/// Evaluates `$body` with `$values` naming the vector in `$numbers`.
macro_rules! with_values {
    ($numbers:expr, $values:ident => $body:expr) => {
        match $numbers {
            Numbers::U8($values) => $body,
            Numbers::U32($values) => $body,
            Numbers::U64($values) => $body,
            Numbers::U128($values) => $body,
            Numbers::F64($values) => $body,
        }
    };
}

impl Numbers {
    /// An empty list for values of type `C`.
    pub fn new<C: Capacity>() -> Self {
        if C::IS_FLOAT { Self::F64(Vec::new()) } else { Self::U8(Vec::new()) }
    }

    /// Takes capacities that are not negative.
    pub fn of<C: Capacity>(values: &[C]) -> Self {
        let mut numbers = Self::new::<C>();
        numbers.extend(values, values.len());
        numbers
    }

    /// Takes capacities that are not negative, of the type that the list was made for. The first batch allocates
    /// memory for `expected` of them.
    pub fn extend<C: Capacity>(&mut self, batch: &[C], expected: usize) {
        fn append<C: Capacity, V: Capacity>(values: &mut Vec<V>, batch: &[C], expected: usize) {
            if values.capacity() == 0 {
                *values = Vec::with_capacity(expected);
            }
            values.extend(batch.iter().map(|&value| V::from(value).unwrap_or(V::zero())));
        }
        // The bitwise OR has as many bits as the maximum, and is faster to compute.
        let bits =
            if C::IS_FLOAT { 0 } else { batch.iter().fold(0, |bits, &next| bits | Scale::integer(next)) };
        loop {
            match (C::IS_FLOAT, &mut *self) {
                (true, Self::F64(values)) => return append(values, batch, expected),
                (false, Self::U8(values)) if bits >> 8 == 0 => return append(values, batch, expected),
                (false, Self::U32(values)) if bits >> 32 == 0 => return append(values, batch, expected),
                (false, Self::U64(values)) if bits >> 64 == 0 => return append(values, batch, expected),
                (false, Self::U128(values)) => return append(values, batch, expected),
                _ => self.widen(),
            }
        }
    }

    #[cold]
    fn widen(&mut self) {
        fn widened<A: Copy, B: From<A>>(values: &Vec<A>) -> Vec<B> {
            let mut wider = Vec::with_capacity(values.capacity());
            wider.extend(values.iter().map(|&value| B::from(value)));
            wider
        }
        *self = match self {
            Self::U8(values) => Self::U32(widened(values)),
            Self::U32(values) => Self::U64(widened(values)),
            Self::U64(values) => Self::U128(widened(values)),
            Self::U128(_) | Self::F64(_) => unreachable!("these hold every integer and every float"),
        };
    }

    /// The scale that keeps every finite capacity exact.
    pub fn exact_scale(&self) -> Scale {
        with_values!(self, values => Scale::exact(values))
    }

    /// The integers for these capacities.
    pub fn encode<A: Amount>(self, scale: Scale) -> Vec<A> {
        with_values!(self, values => convert(values, |value| A::from_wide(scale.encode(value))))
    }

    /// Every value must fit `V`.
    pub fn cast<V: Capacity>(self) -> Vec<V> {
        with_values!(self, values => convert(values, |value| V::from(value).unwrap_or(V::zero())))
    }
}

/// Where `B` is as large as `A`, this reuses the memory.
fn convert<A, B>(values: Vec<A>, each: impl Fn(A) -> B) -> Vec<B> {
    let mut converted: Vec<B> = values.into_iter().map(each).collect();
    converted.shrink_to_fit();
    converted
}
