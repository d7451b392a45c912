//! Parsers for the values of options.

use std::time::Duration;

/// Far more than any machine has, and few enough that a slip of the finger does no harm.
const MOST_THREADS: usize = 4096;

/// `90s`, `10m`, `1h30m`, or a bare number of seconds.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    }
    // Adding much more than this to the present time would overflow.
    .map(|time| time.min(Duration::from_secs(u32::MAX.into())))
    .ok_or("expected a time such as 90s, 10m or 8h, or a number of seconds")
}

pub fn relative_gap(text: &str) -> Result<f64, &'static str> {
    let gap = text.parse().ok().filter(|gap| (0.0..1.0).contains(gap));
    gap.ok_or("expected a fraction from 0 to below 1, such as 1e-6")
}

pub fn threads(text: &str) -> Result<usize, String> {
    let count = text.trim().parse().ok().filter(|count| (1..=MOST_THREADS).contains(count));
    count.ok_or_else(|| format!("expected a whole number from 1 to {MOST_THREADS}"))
}

/// A positive whole number, also as `1_000_000` or `1e6`.
pub fn count(text: &str) -> Result<u64, &'static str> {
    let number = text.replace('_', "").parse::<f64>().ok();
    let whole = number.filter(|number| (1.0..=1e15).contains(number) && number.fract() == 0.0);
    whole.map(|number| number as u64).ok_or("expected a whole number of at least 1")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_take_units_or_are_seconds() {
        let seconds = |text| duration(text).ok().map(|time| time.as_secs_f64());
        let good = ["90", "0.25", "90s", "10m", "1.5h", "1h30m", "250ms"];
        assert_eq!(good.map(seconds), [90.0, 0.25, 90.0, 600.0, 5400.0, 5400.0, 0.25].map(Some));
        assert_eq!(["-1", "nan", "inf", "soon", ""].map(seconds), [None; 5]);
    }

    #[test]
    fn counts_are_whole_and_positive() {
        assert_eq!(["7", "1e6", "1_000"].map(count), [7, 1_000_000, 1000].map(Ok));
        assert!(["0", "-3", "2.5", "nan", "1e30"].iter().all(|text| count(text).is_err()));
    }
}
