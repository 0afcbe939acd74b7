//! Any bytes are read as an inventory, and as the rows of one of each version.
#![no_main]

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use hoverdoc::internals::inventory::read;

const VERSION_1: &[u8] = b"# Sphinx inventory version 1\n# Project: a\n# Version: 1\n";
const VERSION_2: &[u8] = b"# Sphinx inventory version 2\n# Project: a\n# Version: 1\n# zlib\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut packed = ZlibEncoder::new(VERSION_2.to_vec(), Compression::none());
    packed.write_all(bytes).expect("memory to write to");
    let packed = packed.finish().expect("memory to write to");
    for file in [bytes, &[VERSION_1, bytes].concat(), &[VERSION_2, bytes].concat(), &packed] {
        let _ = read(file);
    }
});
