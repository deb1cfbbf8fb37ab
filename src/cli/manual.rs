//! `nerode schema`, `nerode completions` and `nerode man`.

use clap::CommandFactory;

use super::storage::unwritable;
use super::{Cli, Exit, Status, console};

pub const SCHEMA: &str = include_str!("../../docs/spec.schema.json");

pub fn schema() -> Status {
    console::raw(SCHEMA).map(|()| Exit::Done)
}

pub fn completions(shell: clap_complete::Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "nerode", &mut script);
    console::raw(script).map(|()| Exit::Done)
}

/// One page, with a section for each command.
pub fn man() -> Status {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let mut render = || {
        let top = clap_mangen::Man::new(command.clone());
        top.render_title(&mut page)?;
        top.render_name_section(&mut page)?;
        top.render_synopsis_section(&mut page)?;
        for subcommand in command.get_subcommands() {
            let (man, mut section) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
            man.render_synopsis_section(&mut section)?;
            man.render_description_section(&mut section)?;
            man.render_options_section(&mut section)?;
            let section = String::from_utf8_lossy(&section)
                .replace(".SH SYNOPSIS", &format!(".SH \"NERODE {}\"", subcommand.get_name().to_uppercase()));
            page.extend(section.replace(".SH DESCRIPTION", ".PP").replace(".SH OPTIONS\n", "").bytes());
        }
        top.render_extra_section(&mut page)
    };
    render().map_err(|error| unwritable("the man page".as_ref(), &error))?;
    console::raw(String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH \"EXIT STATUS\""))
        .map(|()| Exit::Done)
}
