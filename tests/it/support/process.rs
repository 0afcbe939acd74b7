//! Python and its processes, on any platform.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The Python 3 on `PATH`.
pub fn python() -> Command {
    Command::new(if cfg!(windows) { "python" } else { "python3" })
}

/// Makes a real virtual environment, and returns its folder of packages.
pub fn make_venv(folder: &Path) -> PathBuf {
    let code = "import os, sys, sysconfig, venv; venv.create(sys.argv[1], symlinks=os.name != 'nt')\n\
        scheme = 'nt' if os.name == 'nt' else 'posix_prefix'\n\
        print(sysconfig.get_path('purelib', scheme, {'base': sys.argv[1]}))";
    let output = python().args(["-I", "-X", "utf8", "-c", code]).arg(folder).output();
    let output = output.expect("Python 3 on PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().into()
}

#[cfg(unix)]
pub fn is_running(process: &str) -> bool {
    let state = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    // SAFETY: signal 0 is never delivered.
    unsafe { libc::kill(process.parse().unwrap(), 0) == 0 && !state.contains(") Z") }
}

#[cfg(windows)]
pub fn is_running(process: &str) -> bool {
    use windows_sys::Win32::Foundation::{CloseHandle, WAIT_TIMEOUT};
    use windows_sys::Win32::System::Threading::{
        OpenProcess, PROCESS_SYNCHRONIZE, WaitForSingleObject,
    };

    // SAFETY: the calls take no pointer, and refuse the null handle of a process that is gone.
    unsafe {
        let handle = OpenProcess(PROCESS_SYNCHRONIZE, 0, process.parse().unwrap());
        let is_running = WaitForSingleObject(handle, 0) == WAIT_TIMEOUT;
        CloseHandle(handle);
        is_running
    }
}
