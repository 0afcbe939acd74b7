//! Ends the server when the client's process is gone, even if another holds the input open.

use super::Exit;

#[cfg(unix)]
pub fn watch(id: u32, exit: Exit) {
    // A process that cannot be seen even now is outside this container, or on another machine.
    let Some(id) = id.try_into().ok().filter(|&id| id > 0 && is_alive(id)) else {
        return;
    };
    let watcher = std::thread::Builder::new().name("client watch".to_owned());
    let started = watcher.spawn(move || {
        if !wait_for_end(id) {
            while is_alive(id) {
                std::thread::sleep(std::time::Duration::from_secs(2));
            }
        }
        let _ = exit.send(std::process::ExitCode::FAILURE);
    });
    if let Err(error) = started {
        tracing::warn!("cannot watch the client's process: {error}");
    }
}

/// Here only the end of the input tells.
#[cfg(not(unix))]
pub fn watch(_: u32, _: Exit) {}

#[cfg(unix)]
fn is_alive(id: libc::pid_t) -> bool {
    // SAFETY: signal 0 is never delivered; the call only looks the process up.
    let is_ours = unsafe { libc::kill(id, 0) } == 0;
    is_ours || std::io::Error::last_os_error().raw_os_error() == Some(libc::EPERM)
}

/// Sleeps until the process ends, and says false where the system cannot do that.
#[cfg(target_os = "linux")]
fn wait_for_end(id: libc::pid_t) -> bool {
    // SAFETY: the call takes no pointer. Its descriptor is kept until the server ends.
    let descriptor = unsafe { libc::syscall(libc::SYS_pidfd_open, id, 0) };
    let mut ended =
        libc::pollfd { fd: descriptor as libc::c_int, events: libc::POLLIN, revents: 0 };
    // SAFETY: `ended` is one valid entry, and outlives the call.
    descriptor >= 0 && unsafe { libc::poll(&mut ended, 1, -1) } == 1
}

#[cfg(all(unix, not(target_os = "linux")))]
fn wait_for_end(_: libc::pid_t) -> bool {
    false
}
