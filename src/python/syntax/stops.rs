//! The scan's inner loops, which take most of the time of a first hover in a library.

/// The bytes that the scan stops at.
const STOPS: &[u8] = b"\"'#()[]{}\n\r\\:=;";

const IS_STOP: [u8; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < STOPS.len() {
        table[STOPS[index] as usize] = 1;
        index += 1;
    }
    table
};

/// The offset of the next stop, or the text's end.
pub(super) fn next_stop(bytes: &[u8], mut at: usize) -> usize {
    // Eight bytes at a time, since one branch a byte is mispredicted at every stop.
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let stops = u64::from_le_bytes(chunk.map(|byte| IS_STOP[usize::from(byte)]));
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|&byte| IS_STOP[usize::from(byte)] == 0) {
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
