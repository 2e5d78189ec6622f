//! The spread of a figure over any number of goals, in bounded memory.

use std::collections::BTreeMap;

use serde::ser::{Serialize, SerializeMap, Serializer};

/// Counts values by their first three digits, so quantiles are exact below 1,000 and within 1%
/// above. The total and the greatest value are exact.
#[derive(Default)]
pub(crate) struct Distribution {
    pub counts: BTreeMap<u64, u64>,
    pub total: u64,
    pub max: u64,
}

impl Distribution {
    pub fn add(&mut self, value: u64) {
        let unit = 10u64.pow(value.checked_ilog10().unwrap_or(0).saturating_sub(2));
        *self.counts.entry(value - value % unit).or_default() += 1;
        self.total += value;
        self.max = self.max.max(value);
    }

    /// The least value that `percent` of the values do not exceed; 0 if there are none.
    pub fn percentile(&self, percent: u64) -> u64 {
        let rank = (self.counts.values().sum::<u64>() * percent).div_ceil(100);
        let mut seen = 0;
        let reached = self.counts.iter().find(|&(_, count)| {
            seen += count;
            seen >= rank
        });
        reached.map_or(0, |(&value, _)| value)
    }

    /// The total, the median, the 99th percentile and the greatest value.
    pub fn figures(&self) -> [(&'static str, u64); 4] {
        let median = self.percentile(50);
        let p99 = self.percentile(99);
        [("total", self.total), ("median", median), ("p99", p99), ("max", self.max)]
    }
}

impl Serialize for Distribution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(Some(4))?;
        self.figures().iter().try_for_each(|(key, value)| fields.serialize_entry(key, value))?;
        fields.end()
    }
}

#[cfg(test)]
mod tests {
    use super::Distribution;

    #[test]
    fn percentiles_are_within_a_hundredth_of_the_sorted_values() {
        let mut rng = fastrand::Rng::with_seed(7);
        for length in 1..200 {
            let most = 1u64 << (length % 40);
            let mut values: Vec<u64> = (0..length).map(|_| rng.u64(..=most)).collect();
            let mut distribution = Distribution::default();
            values.iter().for_each(|&value| distribution.add(value));
            values.sort_unstable();
            for percent in [50, 99, 100] {
                let exact = values[(values.len() * percent).div_ceil(100) - 1];
                let found = distribution.percentile(percent as u64);
                assert!(found <= exact && (exact - found) * 100 <= exact, "{found} for {exact}");
            }
        }
        assert_eq!(Distribution::default().percentile(50), 0);
    }
}
