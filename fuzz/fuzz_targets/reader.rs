//! The Prolog reader, on any bytes: spans lie in order in the text, and a clause survives printing.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sfl_analyzer::internals::check_reader(bytes));
