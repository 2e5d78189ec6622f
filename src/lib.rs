//! Removes casts from Lean goals by equality saturation.
