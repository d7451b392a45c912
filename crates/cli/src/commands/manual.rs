//! The commands that describe the program: `schema`, `completions` and `man`.

use std::io::{self, Write};
use std::path::Path;

use clap::Command;
use clap_mangen::Man;

use crate::failure::Failure;
use crate::output::{self, Report};
use crate::results;
use crate::run::Ending;
use crate::terminal::write_to;

/// What a schema describes.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Subject {
    /// The JSON result of solve and evaluate
    Result,
    /// A line of a batch's results file, whether its job was solved or failed
    Batch,
}

pub fn schema(subject: Subject) -> Result<Ending, Failure> {
    let schema = match subject {
        Subject::Result => output::schema::<Report>(),
        Subject::Batch => results::schema(),
    };
    print(|out| out.write_all(schema.as_bytes()))
}

pub fn completions(mut tree: Command, shell: clap_complete::Shell) -> Result<Ending, Failure> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut tree, "girdle", &mut script);
    print(|out| out.write_all(&script))
}

/// One page, with a section for each command.
pub fn man(tree: Command) -> Result<Ending, Failure> {
    let mut tree = tree.disable_help_subcommand(true);
    tree.build();
    print(|out| {
        let page = Man::new(tree.clone());
        page.render_title(out)?;
        out.write_all(section(&page, Man::render_name_section)?.as_bytes())?;
        out.write_all(section(&page, Man::render_synopsis_section)?.as_bytes())?;
        out.write_all(section(&page, Man::render_options_section)?.as_bytes())?;
        write_examples(out, &tree, ".SH")?;
        tree.get_subcommands().try_for_each(|command| write_command(out, command))
    })
}

fn write_command(out: &mut dyn Write, command: &Command) -> io::Result<()> {
    let page = Man::new(command.clone());
    writeln!(out, ".SH \"GIRDLE {}\"", command.get_name().to_uppercase())?;
    for render in [Man::render_description_section, Man::render_synopsis_section, Man::render_options_section]
    {
        out.write_all(section(&page, render)?.replace(".SH ", ".SS ").as_bytes())?;
    }
    write_examples(out, command, ".SS")
}

/// A section without the two lines of preamble that each one is rendered with.
fn section(page: &Man, render: fn(&Man, &mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut roff = Vec::new();
    render(page, &mut roff)?;
    let roff = String::from_utf8_lossy(&roff);
    Ok(roff.find(".SH").map_or("", |start| &roff[start..]).to_owned())
}

/// The text after the options: blocks of a heading and lines that must keep their layout.
fn write_examples(out: &mut dyn Write, command: &Command, heading_request: &str) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    text.split("\n\n").filter_map(|block| block.split_once(":\n")).try_for_each(|(heading, lines)| {
        let (heading, lines) = (heading.to_uppercase(), lines.replace('-', "\\-"));
        writeln!(out, "{heading_request} {heading}\n.nf\n{lines}\n.fi")
    })
}

fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Ending, Failure> {
    write_to(Path::new("-"), |sink| content(sink.out))?;
    Ok(Ending::Finished)
}
