//! `hoverdoc completions`: a shell's completion script.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::{Outcome, output};

#[derive(clap::Args)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    // The generator panics at a closed pipe, so it does not get the real output.
    let mut script = Vec::new();
    let mut command = super::Arguments::command();
    clap_complete::generate(arguments.shell, &mut command, "hoverdoc", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Outcome::Found)
}
