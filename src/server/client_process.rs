//! Ends the server when the client's process is gone, even if another holds the input open.

use super::Exit;

pub fn watch(id: u32, exit: Exit) {
    // A process that cannot be seen even now is outside this container, or on another machine.
    let Some(client) = Process::find(id) else {
        return;
    };
    let watcher = std::thread::Builder::new().name("client watch".to_owned());
    let started = watcher.spawn(move || {
        client.wait();
        let _ = exit.send(std::process::ExitCode::FAILURE);
    });
    if let Err(error) = started {
        tracing::warn!("cannot watch the client's process: {error}");
    }
}

#[cfg(unix)]
struct Process(libc::pid_t);

#[cfg(unix)]
impl Process {
    fn find(id: u32) -> Option<Self> {
        id.try_into().ok().filter(|&id| id > 0).map(Self).filter(Self::is_alive)
    }

    fn wait(&self) {
        #[cfg(target_os = "linux")]
        if self.wait_without_polling() {
            return;
        }
        while self.is_alive() {
            std::thread::sleep(std::time::Duration::from_secs(2));
        }
    }

    fn is_alive(&self) -> bool {
        // SAFETY: signal 0 is never delivered; the call only looks the process up.
        let is_ours = unsafe { libc::kill(self.0, 0) } == 0;
        is_ours || std::io::Error::last_os_error().raw_os_error() == Some(libc::EPERM)
    }

    /// Says false where the kernel cannot do that.
    #[cfg(target_os = "linux")]
    fn wait_without_polling(&self) -> bool {
        // SAFETY: the call takes no pointer. Its descriptor is kept until the server ends.
        let descriptor = unsafe { libc::syscall(libc::SYS_pidfd_open, self.0, 0) };
        let mut ended =
            libc::pollfd { fd: descriptor as libc::c_int, events: libc::POLLIN, revents: 0 };
        // SAFETY: `ended` is one valid entry, and outlives the call.
        descriptor >= 0 && unsafe { libc::poll(&mut ended, 1, -1) } == 1
    }
}

#[cfg(windows)]
struct Process(std::os::windows::io::OwnedHandle);

#[cfg(windows)]
impl Process {
    fn find(id: u32) -> Option<Self> {
        use std::os::windows::io::HandleOrNull;

        use windows_sys::Win32::System::Threading::{OpenProcess, PROCESS_SYNCHRONIZE};

        // SAFETY: the call takes no pointer, and nothing else owns the new handle.
        let process =
            unsafe { HandleOrNull::from_raw_handle(OpenProcess(PROCESS_SYNCHRONIZE, 0, id)) };
        process.try_into().ok().map(Self)
    }

    fn wait(&self) {
        use std::os::windows::io::AsRawHandle;

        use windows_sys::Win32::System::Threading::{INFINITE, WaitForSingleObject};

        // SAFETY: the handle is open, and was opened for waiting.
        unsafe { WaitForSingleObject(self.0.as_raw_handle(), INFINITE) };
    }
}
