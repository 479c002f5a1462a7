//! Whether a cell holds a number.

/// Whether a cell holds a number of any sign, in either decimal style.
pub(super) fn looks_numeric(cell: &str) -> bool {
    cell.parse::<f64>().is_ok() || cell.contains(',') && cell.replace(',', ".").parse::<f64>().is_ok()
}

pub(super) fn is_digits(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|digit| digit.is_ascii_digit())
}
