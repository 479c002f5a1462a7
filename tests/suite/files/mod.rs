//! The readers and the writer.

mod columns;
mod costs;
mod formats;
mod limits;
mod names;
mod rows;
mod thousands;

use std::io::Read;

use petgraph::graph::{DiGraph, UnGraph};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::io::{Format, NetworkFile, Number, Reader, write_dimacs};
use proptest::collection::vec;
use proptest::prelude::{any, prop_oneof, proptest};
use proptest::sample::select;

/// The edges as `source>target:capacity`.
fn summary(file: &NetworkFile) -> String {
    let graph = &file.graph;
    let edges = graph
        .edge_references()
        .map(|edge| format!("{}>{}:{}", graph[edge.source()], graph[edge.target()], edge.weight()));
    edges.collect::<Vec<_>>().join(" ")
}

fn read(text: impl AsRef<[u8]>) -> String {
    summary(
        &Reader::new()
            .read(text.as_ref())
            .unwrap_or_else(|error| panic!("{error} in {:?}", String::from_utf8_lossy(text.as_ref()))),
    )
}

fn assert_refused(text: impl AsRef<[u8]>, at: usize, words: &str) {
    match Reader::new().read(text.as_ref()) {
        Err(Error::Parse { line, cause, .. }) if line == at && cause.contains(words) => {}
        other => panic!("expected {words:?} on line {at}, but got {:?}", other.as_ref().map(summary)),
    }
}

/// The lines of a file, from a text in which ` / ` separates them.
fn lines(text: &str) -> String {
    text.replace(" / ", "\n") + "\n"
}

/// Checks the edges of the file of these `lines`.
#[track_caller]
fn assert_reads(reader: &Reader, text: &str, edges: &str) {
    let file = reader.read(lines(text).as_bytes()).unwrap_or_else(|error| panic!("{error} in {text:?}"));
    assert_eq!(summary(&file), edges, "{text:?}");
}

/// Returns the message, which has `words`.
#[track_caller]
fn assert_fails(reader: &Reader, text: &str, words: &str) -> String {
    match reader.read(lines(text).as_bytes()) {
        Err(Error::Parse { cause, .. }) if cause.contains(words) => cause,
        other => panic!("expected {words:?} for {text:?}, but got {:?}", other.as_ref().map(summary)),
    }
}

fn with_columns(columns: &str) -> Reader {
    Reader::new().columns(columns.parse().unwrap())
}

#[test]
fn large_integers_stay_exact() {
    let max = u128::MAX;
    assert_eq!(
        read(format!("a b 9007199254740993\nb c 9007199254740993.0\nc d 1.5e30\nd e {max}")),
        format!("a>b:9007199254740993 b>c:9007199254740993 c>d:15{} d>e:{max}", "0".repeat(29))
    );
    assert_eq!(read("a b 1e300\nb c inf\nc d 1e-9"), "a>b:1e300 b>c:inf c>d:1e-9");
    assert_refused("a b 0.5\nb c 9007199254740993\n", 2, "rounded");
    assert_refused(format!("a b {max}0"), 1, "largest integer");
    assert_refused("a b 1e999", 1, "range");
    assert_refused("a b 1e-999", 1, "range");
}

const DIMACS: &str = "c two arcs\np max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 7\n";

#[test]
fn dimacs_as_people_write_it() {
    let variants = [" ", "\t", ",", ";", "   "].map(|separator| DIMACS.replace(' ', separator));
    let others = [
        DIMACS.to_uppercase(),
        DIMACS.replace('\n', "\r\r\n\n"),
        format!("\u{feff}# x\n{}", DIMACS.trim_end()),
    ];
    for text in variants.into_iter().chain(others) {
        let file = Reader::new().read(text.as_bytes()).unwrap();
        assert_eq!(
            (file.format, file.graph.node_count(), summary(&file)),
            (Format::Dimacs, 4, "1>2:5 2>3:7".to_owned())
        );
        assert_eq!((file.source(), file.sink()), (file.node("1"), file.node("3")));
    }
    assert_eq!(read("p max 2 1\na 0 1 2.5\n"), "0>1:2.5");
}

#[test]
fn broken_dimacs() {
    for (from, to, line, words) in [
        ("4 2", "4 3", 2, "promises 3 arcs, but the file has 2"),
        ("4 2", "4 1", 2, "promises 1"),
        ("2 3 7", "2 5 7", 6, "out of range"),
        ("2 3 7", "0 4 7", 6, "out of range"),
        ("2 3 7", "2 3 -7", 6, "`inf`"),
        ("2 3 7", "2 3", 6, "FROM TO CAPACITY"),
        ("2 3 7", "2 3 7 500", 6, "ambiguous"),
        ("2 3 7", "2 3 -+0", 6, "not a number"),
        ("n 3 t", "n 1 t", 4, "both source and sink"),
        ("n 3 t", "n 3 s", 4, "second source"),
        ("n 3 t", "x 3 t", 4, "expected"),
        ("max", "min", 2, "p max"),
        ("p max 4 2\n", "", 2, "problem line"),
        ("4 2", "4000000000 2", 2, "limit of 33554432"),
        ("4 2", "4 99999999999999999999999", 2, "limit"),
    ] {
        assert_refused(DIMACS.replace(from, to), line, words);
    }
    let file = Reader::new().read(DIMACS.replace("n 3 t\n", "").as_bytes()).unwrap();
    assert!(matches!(file.sink(), Err(Error::Parse { cause, .. }) if cause.contains("sink is missing")));
    assert!(matches!(with_columns("1,2").read(DIMACS.as_bytes()), Err(Error::InvalidArgument { .. })));
    assert!(Reader::new().max_nodes(3).read(DIMACS.as_bytes()).is_err());
}

#[test]
fn an_endless_line_is_refused() {
    for start in ["a b\n", "a b\r", "a b\r\n"] {
        let result = Reader::new().read(start.as_bytes().chain(std::io::repeat(b'x')));
        assert!(matches!(result, Err(Error::Parse { line: 2, cause, .. }) if cause.contains("1048576")));
    }
}

#[test]
fn an_undirected_edge_is_written_both_ways() {
    let (graph, mut text) = (UnGraph::<(), f32>::from_edges([(0, 1, 0.1)]), Vec::new());
    write_dimacs(&mut text, &graph, 0.into(), 1.into(), |edge| *edge.weight()).unwrap();
    assert_eq!(read(text), "1>2:0.1 2>1:0.1");
}

#[test]
fn a_quoted_name_is_no_problem_line() {
    assert_eq!(read("c p 1\np a 2\na n 3\n"), "c>p:1 p>a:2 a>n:3");
    assert_eq!(read("\"P , ;h\" 0 7"), "P , ;h>0:7");
    assert_eq!(read("\"p max\",1,2\n\"a\",3,4"), "p max>1:2 a>3:4");
    assert_eq!(read("\"p max 2 1\",,\n\"a 1 2 5\",,"), "1>2:5");
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn dimacs_round_trips(edges in vec((0..9u32, 0..9u32, any::<u128>(), 0.0..1e9), 1..30)) {
        let graph = DiGraph::<(), (u128, f64)>::from_edges(edges.iter().map(|&(u, v, whole, real)| (u, v, (whole, real))).chain([(0, 9, (0, 0.5))]));
        let (mut wholes, mut reals) = (Vec::new(), Vec::new());
        write_dimacs(&mut wholes, &graph, 0.into(), 9.into(), |edge| edge.weight().0).unwrap();
        write_dimacs(&mut reals, &graph, 0.into(), 9.into(), |edge| edge.weight().1).unwrap();
        let [wholes, reals] = [wholes, reals].map(|text| Reader::new().read(&text[..]).unwrap());
        assert_eq!((wholes.source(), wholes.sink()), (Ok(0.into()), Ok(9.into())));
        for edge in graph.edge_references() {
            assert_eq!(wholes.graph.edge_endpoints(edge.id()), Some((edge.source(), edge.target())));
            assert_eq!((wholes.graph[edge.id()], reals.graph[edge.id()].to_f64()), (Number::Integer(edge.weight().0), edge.weight().1));
        }
    }

    #[test]
    fn quoted_edge_lists_round_trip(
        edges in vec(("[A-Zé#%,;\"]([a-z ,;\"\t]{0,5}[a-z])?", "[0-9]{1,3}", 0..1000u32), 1..20),
        separator in select(&[",", ";", "\t", " ", ", "][..]),
        line_end in select(&["\n", "\r\n", "\r\r\n", "\n\n"][..]),
        has_header in any::<bool>(),
    ) {
        let rows = edges.iter().map(|(u, v, capacity)| [format!("\"{}\"", u.replace('"', "\"\"")), v.clone(), capacity.to_string()]);
        let header = has_header.then(|| ["From", "To", "Capacity"].map(String::from));
        let text = header.into_iter().chain(rows).map(|row| row.join(separator)).collect::<Vec<_>>().join(line_end);
        let file = Reader::new().merge_names(false).read(text.as_bytes()).unwrap();
        assert_eq!(summary(&file), edges.iter().map(|(u, v, capacity)| format!("{u}>{v}:{capacity}")).collect::<Vec<_>>().join(" "));
    }

    /// Whatever is accepted has valid capacities, and whatever is not names a line of the input.
    #[test]
    fn damaged_files_never_panic(
        original in select(&[DIMACS, "Title\nfrom;to;cap\n\"a b\";c;1,5\nc;d;2e3\n"][..]),
        damage in vec((any::<usize>(), prop_oneof![any::<u8>(), select(&b" \n\r\",;0-e#pan"[..])]), 0..8),
    ) {
        let mut bytes = original.as_bytes().to_vec();
        damage.into_iter().for_each(|(position, byte)| bytes[position % original.len()] = byte);
        match Reader::new().max_nodes(1000).read(&bytes[..]) {
            Ok(file) => assert!(file.graph.edge_weights().all(|capacity| capacity.to_f64() >= 0.0)),
            Err(error) => assert!(matches!(error, Error::Parse { line, .. } if (1..=bytes.len()).contains(&line)), "{error}"),
        }
    }
}
