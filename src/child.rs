//! Keeps a child process, and whatever it starts, from outliving this one.

use std::process::{Child, Command};

/// Gives the child a process group of its own, or on Windows no window.
pub fn set_apart(command: &mut Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NO_WINDOW);
    }
}

/// A shell in the child's process group, which kills the group when its input closes. That
/// happens however the server dies, and needs no help from a child that may be stuck.
#[cfg(unix)]
pub fn guard(child: &Child) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    Command::new("/bin/sh")
        .args(["-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"])
        .process_group(child.id().try_into().ok()?)
        .env_clear()
        .current_dir("/")
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()
}

/// Without process groups, the child's own watch on its pipe has to do.
#[cfg(not(unix))]
pub fn guard(_: &Child) -> Option<Child> {
    None
}
