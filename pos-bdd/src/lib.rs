//! Positive Boolean functions.
