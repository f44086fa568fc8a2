#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| modulant_fuzz::check_table(bytes));
