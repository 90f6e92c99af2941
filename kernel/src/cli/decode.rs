//! The text of a script, however it was saved.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// By its byte-order mark; else as UTF-16 if its zero bytes say so; else as UTF-8 if it is that;
/// else as Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let wide = |read: fn([u8; 4]) -> u32| {
        bytes[4..].as_chunks().0.iter().map(|&unit| char::from_u32(read(unit)).unwrap_or('\u{fffd}')).collect()
    };
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        _ if bytes.starts_with(&[0xff, 0xfe, 0, 0]) => return wide(u32::from_le_bytes),
        _ if bytes.starts_with(&[0, 0, 0xfe, 0xff]) => return wide(u32::from_be_bytes),
        Some((encoding, _)) => encoding,
        None if 8 * zeros(1) > bytes.len() => UTF_16LE,
        None if 8 * zeros(0) > bytes.len() => UTF_16BE,
        None => match std::str::from_utf8(bytes) {
            Ok(text) => return text.to_owned(),
            Err(_) => WINDOWS_1252,
        },
    };
    encoding.decode(bytes).0.into_owned()
}
