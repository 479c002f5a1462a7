//! What the examples that take a file have in common.

// Each example uses a part of this module.
#![allow(dead_code)]

use std::borrow::Cow;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use petgraph_balanced_flow::Progress;
use petgraph_balanced_flow::io::{Columns, NetworkFile, Reader};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[derive(Args)]
pub struct Input {
    /// A DIMACS max-flow file or an edge list [default: a small built-in network]
    pub file: Option<PathBuf>,
    /// Ignore the file's capacities: every edge counts 1
    #[arg(long)]
    pub unit: bool,
    /// An edge list's source, target and capacity columns, counted from 1
    #[arg(long, value_name = "3,5[,6]")]
    columns: Option<Columns>,
}

impl Input {
    pub fn read(&self, built_in: &str) -> Outcome<NetworkFile> {
        let reader = Reader::new().unit(self.unit);
        let reader = self.columns.map_or(reader, |columns| reader.columns(columns));
        let file = match &self.file {
            None => reader.read(built_in.as_bytes())?,
            Some(path) => reader.open(path).map_err(|error| {
                let is_about_capacities = !self.unit && error.to_string().contains("capacity");
                let hint = if is_about_capacities {
                    " (--unit ignores capacities; --columns picks them)"
                } else {
                    ""
                };
                format!("{}: {error}{hint}", path.display())
            })?,
        };
        file.notes.iter().for_each(|note| eprintln!("note: {note}"));
        Ok(file)
    }
}

/// Parses the options and runs `body`. Any error goes to stderr with exit status 1.
pub fn run<O: Parser>(body: impl FnOnce(O, &mut dyn Write) -> Outcome) -> ExitCode {
    let options = match O::try_parse() {
        Ok(options) => options,
        Err(error) => {
            let is_help = error.print().is_ok() && !error.use_stderr();
            return if is_help { ExitCode::SUCCESS } else { ExitCode::FAILURE };
        }
    };
    let mut output = BufWriter::new(io::stdout().lock());
    match body(options, &mut output).and_then(|()| Ok(output.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader of a pipe, such as `head`, has seen enough.
        Err(error) if error.downcast_ref().map(io::Error::kind) == Some(ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// A callback that draws progress on stderr if that is a terminal, and clears it when dropped.
pub fn progress_bar() -> impl FnMut(Progress) -> ControlFlow<()> {
    let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    let mut stage = None;
    move |progress| {
        if !bar.is_hidden() {
            if stage.replace(progress.stage) != Some(progress.stage) {
                let counter =
                    if progress.total.is_some() { "{wide_bar} {pos}/{len}" } else { "{spinner} {pos}" };
                let template = format!("{} {counter} {{elapsed}}", progress.stage);
                bar.set_style(ProgressStyle::with_template(&template).expect("the template is valid"));
            }
            bar.set_length(progress.total.unwrap_or(u64::MAX));
            bar.set_position(progress.done);
        }
        ControlFlow::Continue(())
    }
}

pub fn save(path: &Path, contents: impl AsRef<[u8]>) -> Outcome {
    Ok(std::fs::write(path, contents).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// `name` as a DOT string that shows as it is.
pub fn dot_text(name: &str) -> String {
    let escaped = name.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', r"\n");
    format!("\"{escaped}\"")
}

/// `name` for a terminal, which would obey control characters.
pub fn terminal_text(name: &str) -> String {
    let show =
        |letter: char| if letter.is_control() { letter.escape_default().to_string() } else { letter.into() };
    name.chars().map(show).collect()
}

/// `name` for a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula.
pub fn cell_text(name: &str) -> Cow<'_, str> {
    let is_formula = name.starts_with(['=', '+', '-', '@', '\t', '\r']) && name.parse::<i128>().is_err();
    if is_formula { format!("'{name}").into() } else { name.into() }
}

pub fn write_csv<const K: usize>(
    output: &mut dyn Write,
    header: [&str; K],
    rows: impl Iterator<Item = [String; K]>,
) -> Outcome {
    // With `#` as its comment mark, the writer quotes a name that would be read back as a comment.
    let mut writer = csv::WriterBuilder::new().comment(Some(b'#')).from_writer(Vec::new());
    writer.write_record(header)?;
    rows.into_iter().try_for_each(|row| writer.write_record(row))?;
    Ok(output.write_all(&writer.into_inner()?)?)
}
