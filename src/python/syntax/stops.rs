//! The scan's inner loops, which take most of the time of a first hover in a library.

/// Whether the scan stops at a byte: `"'#()[]{}\:=;` and line breaks. So that a few comparisons
/// suffice, it also stops at `<`, `|` and control characters, and passes over them.
fn is_stop(byte: u8) -> bool {
    let within = |byte: u8, first: u8, last: u8| byte.wrapping_sub(first) <= last - first;
    (byte <= b'\r')
        | within(byte, b'"', b'#')
        | within(byte, b'\'', b')')
        | within(byte, b':', b'=')
        | within(byte | 0x20, b'{', b'}')
}

/// The offset of the next stop, or the text's end.
pub(super) fn next_stop(bytes: &[u8], mut at: usize) -> usize {
    // Sixteen bytes at a time, since one branch a byte is mispredicted at every stop.
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<16>) {
        // `map` is not inlined here, and only an inlined loop becomes vector instructions.
        let mut flags = [0; 16];
        for (flag, byte) in flags.iter_mut().zip(chunk) {
            *flag = u8::from(is_stop(*byte));
        }
        let stops = u128::from_le_bytes(flags);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    while bytes.get(at).is_some_and(|&byte| !is_stop(byte)) {
        at += 1;
    }
    at
}

/// How many spaces a text opens with, up to sixteen.
pub(super) fn leading_spaces(bytes: &[u8]) -> usize {
    match bytes.first_chunk::<16>() {
        Some(chunk) => {
            (u128::from_le_bytes(*chunk) ^ u128::from_le_bytes([b' '; 16])).trailing_zeros()
                as usize
                / 8
        }
        None => bytes.iter().take_while(|byte| **byte == b' ').count(),
    }
}
