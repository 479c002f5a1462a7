//! What the examples that take a file have in common.

// Each example uses a part of this module.
#![allow(dead_code)]

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::BoolishValueParser;
use clap::{Args, Parser};
use csv::{QuoteStyle, WriterBuilder};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph_balanced_flow::io::{Columns, NetworkFile, Number, Reader, Thousands};
use petgraph_balanced_flow::{Error, Progress};
use serde::Serialize;
use serde_json::value::RawValue;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[derive(Args)]
pub struct Input {
    /// A DIMACS, Matrix Market or TNTP file or an edge list, perhaps gzipped; - for standard input
    /// [default: a built-in network]
    pub file: Option<PathBuf>,
    /// Ignore the file's capacities: every edge counts 1
    #[arg(long)]
    pub unit: bool,
    /// Let every edge carry its capacity both ways
    #[arg(long)]
    undirected: bool,
    /// An edge list's source, target and capacity columns, by their names in the header or counted from 1.
    /// lower=COLUMN and direction=COLUMN may follow
    #[arg(long, value_name = "FROM,TO[,CAPACITY]")]
    columns: Option<Columns>,
    /// Skip an edge list's first rows, such as a title; 0 says that the first row is an edge
    #[arg(long, value_name = "N")]
    skip_rows: Option<usize>,
    /// Whether a line such as #a,b,3 is a comment, and no edge
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    comments: Option<bool>,
    /// Whether names that differ only in case, spaces, leading zeros or a final point are one node
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    merge_names: Option<bool>,
    /// The encoding of a file without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What separates thousands in capacities: none, comma, point, space or apostrophe
    #[arg(long, value_name = "MARK")]
    thousands: Option<Thousands>,
    /// Let flow pass through the zones of a TNTP file
    #[arg(long)]
    through_zones: bool,
    /// Accept a header that claims up to this many nodes, and make them all
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,
    /// Accept this much text, after unpacking [default: 1 GiB, or the size of a larger file]
    #[arg(long, value_name = "N")]
    max_bytes: Option<u64>,
}

/// The memory that an example needs beyond the file's graph.
pub struct Appetite {
    pub per_node: usize,
    pub per_edge: usize,
}

impl Input {
    pub fn read(&self, built_in: impl FnOnce() -> String, appetite: Appetite) -> Outcome<NetworkFile> {
        self.read_by(self.reader(), built_in, appetite)
    }

    pub fn read_by(
        &self,
        reader: Reader,
        built_in: impl FnOnce() -> String,
        appetite: Appetite,
    ) -> Outcome<NetworkFile> {
        let (name, file) = match &self.file {
            None => {
                tell(
                    "note: no file is given, so the built-in network is used; give - to read standard input",
                );
                ("the built-in network".into(), reader.read(built_in().as_bytes()))
            }
            Some(path) if path.as_os_str() == "-" => {
                ("standard input".into(), reader.read(io::stdin().lock()))
            }
            Some(path) => (path.to_string_lossy(), reader.open(path)),
        };
        let file = file.map_err(|error| format!("{name}: {}", with_flags(&error.to_string())))?;
        let file = if self.through_zones { admit_all_zones(file) } else { file };
        for note in &file.notes {
            tell(&format!("note: {}", with_flags(note)));
        }
        // Running out of memory later would abort without a word.
        let (nodes, edges) = (file.graph.node_count(), file.graph.edge_count());
        let bytes =
            nodes.saturating_mul(appetite.per_node).saturating_add(edges.saturating_mul(appetite.per_edge));
        if std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_err() {
            return Err(
                format!("{name}: {nodes} nodes and {edges} edges are too many for the memory limit").into()
            );
        }
        Ok(file)
    }

    pub fn reader(&self) -> Reader {
        let mut reader = Reader::new().unit(self.unit).undirected(self.undirected);
        reader = self.skip_rows.into_iter().fold(reader, Reader::skip_rows);
        reader = self.comments.into_iter().fold(reader, Reader::comments);
        reader = self.merge_names.into_iter().fold(reader, Reader::merge_names);
        reader = self.encoding.iter().fold(reader, Reader::encoding);
        reader = self.columns.clone().into_iter().fold(reader, Reader::columns);
        reader = self.thousands.into_iter().fold(reader, Reader::thousands);
        reader = self.max_nodes.into_iter().fold(reader, Reader::max_nodes);
        self.max_bytes.into_iter().fold(reader, Reader::max_bytes)
    }
}

/// Gives `file` the links of those TNTP zones that are among the `terminals`.
pub fn admit_terminals(file: &mut NetworkFile, terminals: &[NodeIndex]) {
    if !file.zones.is_empty() {
        tell("note: no flow passes through other zones, as the file says; --through-zones lifts that");
        *file = file.between(terminals);
    }
}

/// For a question without terminals, in which zones are like other nodes.
pub fn open_zones(file: NetworkFile) -> NetworkFile {
    if !file.zones.is_empty() {
        tell("note: paths may pass through zones here, though the file forbids that to its traffic");
    }
    admit_all_zones(file)
}

fn admit_all_zones(mut file: NetworkFile) -> NetworkFile {
    if !file.zones.is_empty() {
        file = file.between(&file.zones);
        file.zones.clear();
    }
    file
}

/// `message` with the flag for each option of the reader that it names.
pub fn with_flags(message: &str) -> String {
    let flags = [
        ("unit", "--unit"),
        ("undirected", "--undirected"),
        ("columns", "--columns"),
        (
            "costs",
            if env!("CARGO_CRATE_NAME") == "min_cost_flow" { "--cost" } else { "the example min_cost_flow" },
        ),
        ("skip_rows", "--skip-rows"),
        ("comments", "--comments yes|no"),
        ("merge_names", "--merge-names yes|no"),
        ("encoding", "--encoding"),
        ("thousands", "--thousands"),
        ("max_nodes", "--max-nodes"),
        ("max_bytes", "--max-bytes"),
    ];
    flags.iter().fold(message.to_owned(), |message, (option, flag)| {
        message.replace(&format!("`Reader::{option}`"), flag)
    })
}

/// `error` with the file's names for nodes, where the library can only give indices.
pub fn with_names(error: Error, graph: &DiGraph<String, Number>) -> String {
    let edges = match &error {
        Error::InvalidWeight { edge, .. }
        | Error::InvalidCapacity { edge, .. }
        | Error::InvalidBounds { edge, .. } => std::slice::from_ref(edge),
        Error::NegativeCycle { edges, .. } => edges,
        _ => &[],
    };
    edges.iter().fold(error.to_string(), |message, edge| {
        let [source, target] = [edge.source, edge.target].map(|node| &graph[NodeIndex::new(node)]);
        message.replace(&edge.to_string(), &format!("the edge {source:?} -> {target:?}"))
    })
}

/// Writes a line to stderr. If that is closed, there is nobody to tell.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{}", terminal_text(line));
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
            tell(&format!("error: {error}"));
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

/// How many rows of a list are printed for people.
#[derive(Args, Clone, Copy)]
pub struct Rows {
    /// Print every row of each list, and not just the first few
    #[arg(long)]
    all: bool,
}

impl Rows {
    pub fn limit(self, usual: usize) -> usize {
        if self.all { usize::MAX } else { usual }
    }
}

pub fn save(path: &Path, contents: impl AsRef<[u8]>) -> Outcome {
    Ok(std::fs::write(path, contents).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// `name` as a DOT string that shows as it is. Graphviz would pass control characters on to its SVG.
pub fn dot_text(name: &str) -> String {
    let escape =
        |line: &str| terminal_text(line).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", name.split('\n').map(escape).collect::<Vec<_>>().join(r"\n"))
}

/// `name` without the characters that a terminal would obey, or that XML forbids.
pub fn terminal_text(name: &str) -> String {
    let is_unsafe = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    name.chars()
        .map(|letter| if is_unsafe(letter) { letter.escape_default().to_string() } else { letter.into() })
        .collect()
}

/// A JSON number with the digits that the other outputs print.
pub fn json_number(number: impl Display) -> Box<RawValue> {
    RawValue::from_string(number.to_string()).expect("a finite number is JSON")
}

pub fn write_json(output: &mut dyn Write, report: &impl Serialize) -> Outcome {
    Ok(writeln!(output, "{}", serde_json::to_string(report)?)?)
}

pub fn write_csv<const K: usize>(
    output: &mut dyn Write,
    header: [&str; K],
    rows: impl Iterator<Item = [String; K]>,
) -> Outcome {
    let mut text = Vec::new();
    for row in std::iter::once(header.map(String::from)).chain(rows) {
        // Unquoted, a cell could be taken for a comment, lose its outer spaces, or be split by a spreadsheet.
        let is_fragile = |cell: &String| {
            cell.starts_with(['#', '%'])
                || cell.trim() != cell
                || cell.contains(['\t', ';', '\x1a', '\u{feff}'])
        };
        let needs_quotes = row.iter().any(is_fragile);
        let style = if needs_quotes { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
        let mut writer = WriterBuilder::new().quote_style(style).buffer_capacity(256).from_writer(&mut text);
        writer.write_record(row)?;
        writer.flush()?;
    }
    Ok(output.write_all(&text)?)
}
