//! Sends text that is longer than the terminal through the user's pager.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::process::{Command, Stdio};

/// What a shell ends with when it cannot find or start a program.
const NOT_STARTED: [i32; 2] = [126, 127];

/// Returns whether a pager has shown the text.
pub fn show(text: &str) -> bool {
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    let rows = terminal_size::terminal_size().map(|(_, rows)| usize::from(rows.0));
    if !io::stdout().is_terminal() || is_dumb || rows.is_none_or(|rows| text.lines().count() < rows)
    {
        return false;
    }
    let Some(mut command) = command() else { return false };
    if env::var_os("LESS").is_none() {
        // Colours pass, and the text stays on the screen afterwards.
        command.env("LESS", "FRX");
    }
    let Ok(mut pager) = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn() else {
        return false;
    };
    // Ctrl-C belongs to the pager, which would otherwise be left alone with the terminal.
    #[cfg(unix)]
    // SAFETY: no handler is installed, so no code of ours runs in a signal's context.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_IGN);
    }
    if let Some(mut input) = pager.stdin.take() {
        // The user may leave before the end.
        let _ = writeln!(input, "{text}");
    }
    pager.wait().is_ok_and(|status| !status.code().is_some_and(|code| NOT_STARTED.contains(&code)))
}

/// `PAGER`, or else `less`. Windows has no pager of its own that passes colours.
fn command() -> Option<Command> {
    let line = env::var("PAGER").ok().or(cfg!(unix).then(|| "less -R".to_owned()))?;
    let mut words = line.split_whitespace();
    let program = words.next()?;
    let mut command = Command::new(if cfg!(unix) { "/bin/sh" } else { program });
    match cfg!(unix) {
        true => command.args(["-c", &line]),
        false => command.args(words),
    };
    Some(command)
}
