//! Large numbers as a reader wants them.

use rug::Integer;

pub(crate) use crate::number::abridged;

/// Smaller numbers need no power of two beside them.
const PLAIN_BITS: u32 = 16;

/// The digits and the size: `2147483647 (2^31 - 1)`, or `6953607871644 (about 2^42.7)`.
pub(crate) fn big(n: &Integer) -> String {
    if *n < 0 || n.significant_bits() <= PLAIN_BITS {
        return abridged(n);
    }
    format!("{} ({})", abridged(n), magnitude(n))
}

/// The size alone: `2^31 - 1`, `about 2^42.7`, or the digits of a small number.
pub(crate) fn magnitude(n: &Integer) -> String {
    if *n < 0 || n.significant_bits() <= PLAIN_BITS {
        return abridged(n);
    }
    near_power(n, " ").filter(|form| form.len() <= 24).unwrap_or_else(|| {
        let (mantissa, exponent) = n.to_f64_exp();
        format!("about 2^{:.1}", f64::from(exponent) + mantissa.log2())
    })
}

/// A short, exact form that a shell and the number parser both accept: `2^31-1`.
pub(crate) fn expression(n: &Integer) -> String {
    near_power(n, "").unwrap_or_else(|| n.to_string())
}

/// `2^e + d`, when `d` is small beside the power.
fn near_power(n: &Integer, space: &str) -> Option<String> {
    let bits = n.significant_bits();
    if *n < 0 || bits <= PLAIN_BITS {
        return None;
    }
    let exponent = if n.get_bit(bits - 2) { bits } else { bits - 1 };
    let offset = n - (Integer::from(1) << exponent);
    let sign = if offset < 0 { '-' } else { '+' };
    match offset.significant_bits() {
        0 => Some(format!("2^{exponent}")),
        size if size <= exponent / 3 => {
            Some(format!("2^{exponent}{space}{sign}{space}{}", offset.abs()))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_numbers_show_their_power_of_two() {
        assert_eq!(big(&Integer::from(2147483647)), "2147483647 (2^31 - 1)");
        assert_eq!(big(&Integer::from(6953607871644u64)), "6953607871644 (about 2^42.7)");
        assert_eq!(big(&Integer::from(101)), "101");
        assert_eq!(expression(&Integer::from(4294967297u64)), "2^32+1");
        assert!(big(&(Integer::from(1) << 19937u32)).ends_with("(6002 digits) (2^19937)"));
    }
}
