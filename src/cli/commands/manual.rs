//! `cellbar completions` and `cellbar man`.

use std::io;
use std::path::{Path, PathBuf};

use crate::cli::console::{Console, Exit};

/// Print a script that completes cellbar's arguments in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  cellbar completions bash > ~/.local/share/bash-completion/completions/cellbar
  cellbar completions fish > ~/.config/fish/completions/cellbar.fish")]
pub(crate) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub(crate) fn run(self, console: &Console, mut command: clap::Command) -> io::Result<()> {
        // The generator panics on a failed write, so it does not get the real output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "cellbar", &mut script);
        console.create(Path::new("-"), |out| out.write_all(&script))
    }
}

/// Print the manual page, or write one for each command
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  cellbar man | man -l -
  cellbar man ~/.local/share/man/man1")]
pub(crate) struct Man {
    /// A folder to write the pages to
    folder: Option<PathBuf>,
}

impl Man {
    pub(crate) fn run(self, console: &Console, command: clap::Command) -> io::Result<()> {
        let Some(folder) = self.folder else {
            return console
                .create(Path::new("-"), |out| clap_mangen::Man::new(command).render(out));
        };
        if let Err(error) = std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(command, &folder))
        {
            console.error(Exit::Unusable, format_args!("{}: {error}", folder.display()));
        }
        Ok(())
    }
}
