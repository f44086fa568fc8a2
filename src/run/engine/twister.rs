//! MT19937's tempered output, as in the C++ standard's `std::mt19937`.

use rug::Integer;

use super::Step;
use crate::number::binary::{TWISTER_WORDS, first_window, twist, twister_jump};
use crate::{Monitor, Result};

#[derive(Debug, Clone)]
pub(in crate::run) struct Twister {
    window: [u32; TWISTER_WORDS],
    used: usize,
}

impl Twister {
    pub(super) fn new(seed: u32, position: &Integer, monitor: &dyn Monitor) -> Result<Self> {
        let mut window = first_window(seed);
        if *position != 0 {
            window = twister_jump(&window, position, monitor)?;
        }
        Ok(Self { window, used: 0 })
    }
}

impl Step for Twister {
    #[inline(always)]
    fn step(&mut self) -> u128 {
        if self.used >= TWISTER_WORDS {
            twist(&mut self.window);
            self.used = 0;
        }
        let mut word = self.window[self.used];
        self.used += 1;
        word ^= word >> 11;
        word ^= (word << 7) & 0x9d2c_5680;
        word ^= (word << 15) & 0xefc6_0000;
        (word ^ (word >> 18)).into()
    }
}
