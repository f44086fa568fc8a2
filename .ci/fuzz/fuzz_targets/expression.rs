#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| modulant_fuzz::check_expression(text));
