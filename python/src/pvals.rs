//! NumPy's rules for a row of probabilities.

use crate::reader::Element;

/// NumPy lets the probabilities before the last add up to this much over 1.
const SLACK: f64 = 1e-12;

/// A last probability that is this close to what the others leave is taken as given, so that one
/// that is tiny stays so. A 0 stays so within the rounding of its type too.
const CLOSE: f64 = 1e-15;

#[derive(Clone, Copy)]
pub enum Fault {
    /// The place of a probability that is not in [0, 1].
    Stray(usize),
    /// The sum of all but the last.
    Sum(f64),
}

/// How far the sum of a row may be from 1 by a few roundings of each probability, and those of the
/// sum that they were divided by.
pub fn rounding(element: Element, width: usize) -> f64 {
    let roundings = 3.0 + (width as f64).sqrt();
    match element {
        Element::Float(2) => 2.0 / 1024.0,
        Element::Float(4) => f64::from(f32::EPSILON) * roundings,
        _ => f64::EPSILON * roundings,
    }
}

/// Checks a row, and gives its last category what the others leave, by Kahan's summation.
#[inline]
pub fn complete(row: &mut [f64], rounding: f64) -> Result<(), Fault> {
    if let Some(place) = row.iter().position(|p| !(0.0..=1.0).contains(p)) {
        return Err(Fault::Stray(place));
    }
    let Some((last, others)) = row.split_last_mut() else { return Ok(()) };
    let (mut left, mut lost) = (1.0, 0.0);
    for p in &*others {
        let next = left - p;
        (left, lost) = (next, lost + ((left - next) - p));
    }
    let left: f64 = left + lost;
    if left < -rounding.max(SLACK) {
        return Err(Fault::Sum(1.0 - left));
    }
    let is_kept = (*last - left.max(0.0)).abs() <= CLOSE || (*last == 0.0 && left <= rounding);
    if !is_kept {
        *last = left.max(0.0);
    }
    Ok(())
}
