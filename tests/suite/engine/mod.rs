//! The engines, and the commands that measure rule sets with them.

mod bench;
mod bounds;
mod engines;
mod lint;
mod properties;
mod rule_sets;
mod saturation;
