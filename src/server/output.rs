//! Writes messages to the client.

use std::fs::File;
use std::io::{self, Write};

use parking_lot::Mutex;

/// Standard output without the line buffer, which would split every message in two writes.
pub struct Output(Mutex<File>);

impl Output {
    pub fn new() -> io::Result<Self> {
        #[cfg(unix)]
        let own = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?;
        #[cfg(windows)]
        let own = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned()?;
        Ok(Self(Mutex::new(own.into())))
    }

    pub fn send(&self, frame: &[u8]) {
        // A client that is gone closes the input too, and that ends the server.
        let _ = self.0.lock().write_all(frame);
    }

    /// Sends only if that cannot block. The input thread must never wait for a client that is
    /// itself waiting to write.
    pub fn try_send(&self, frame: &[u8]) -> bool {
        let file = self.0.try_lock().filter(|file| has_room(file, frame.len()));
        file.map(|mut file| file.write_all(frame)).is_some()
    }
}

#[cfg(unix)]
fn has_room(file: &File, bytes: usize) -> bool {
    let mut wanted = libc::pollfd {
        fd: std::os::fd::AsRawFd::as_raw_fd(file),
        events: libc::POLLOUT,
        revents: 0,
    };
    // SAFETY: `wanted` is one valid entry, and outlives the call.
    bytes <= libc::PIPE_BUF && unsafe { libc::poll(&mut wanted, 1, 0) } == 1
}

#[cfg(not(unix))]
fn has_room(_: &File, _: usize) -> bool {
    false
}
