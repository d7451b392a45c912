//! Splits jobs between processes that never talk to each other.

use std::str::FromStr;

/// One of several equal parts of a batch.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// Jobs are dealt out by their position, like cards.
    pub fn owns(self, position: usize) -> bool {
        position % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split_once('/')
            .and_then(|(number, count)| number.parse::<usize>().ok().zip(count.parse().ok()))
            .filter(|&(number, count)| (1..=count).contains(&number))
            .map(|(number, count)| Self { index: number - 1, count })
            .ok_or("expected K/N with K from 1 to N, such as 3/8")
    }
}
