//! The readers and the writer.

mod columns;
mod costs;
mod formats;
mod limits;
mod thousands;
mod uncertain;

use std::io::Read;

use petgraph::graph::{DiGraph, UnGraph};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::io::{Columns, Format, NetworkFile, Number, Reader, write_dimacs};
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

/// Checks the edges of the file of these `lines`, and that its notes have `words`.
#[track_caller]
fn assert_reads(reader: &Reader, text: &str, edges: &str, words: &str) {
    let file = reader.read(lines(text).as_bytes()).unwrap_or_else(|error| panic!("{error} in {text:?}"));
    assert_eq!(summary(&file), edges, "{text:?}");
    assert!(file.notes.concat().contains(words), "{words:?} is not in {:?}", file.notes);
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

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings() {
    let (text, expected) = ("Zürich,Genève,2\n", "Zürich>Genève:2");
    assert_eq!(read(format!("\u{feff}{text}")), expected);
    assert_eq!(read(b"Z\xfcrich,Gen\xe8ve,2\n"), expected);
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(read(utf16(&format!("\u{feff}{text}"), bytes)), expected);
        assert_eq!(read(utf16(text, bytes)), expected);
    }
    assert_refused(b"Z\xc3\xbcrich,Bern\nBern,Z\xfcrich\n", 2, "one encoding");
    assert_refused(b"\x7fELF\x02\x00\x00", 1, "NUL");
}

#[test]
fn edge_lists_as_people_write_them() {
    for text in [
        "0 7 2.5\n7 30 4\n",
        "0 7 2.5\r\n7 30 4",
        "0 7 2.5\r\r\n7 30 4\r\r\n",
        "0 7 2.5\r7 30 4\r",
        "  0   7\t2.5  \n\n7\t30 4\n",
        "0\t7 2.5\n7 30\t4\n",
        "0, 7, 2.5\n,,\n7 ,30, \"4\",\n",
        "0;7;2,5\n7;30;4,0\n",
        "sep=;\n0;7;25E-1\n7;30;0.04e2\n",
        "# a \"comment\n% another\n0 7 2.5 # why\n7 30 +4\n",
        "SOURCE,Target,capacity\n0,7,2.5\n7,30,4\n",
        "Pipes of 2024\n\nVon;Nach;Menge\n0;7;2,5\n7;30;4\n",
        ",u,v,capacity\n0,0,7,2.5\n1,7,30,4\n",
        "weight,from_bus,to_bus\n2.5,0,7\n4,7,30\n",
        "id,from,to,length,Capacity (MW)\n1,0,7,9,2.5\n2,7,30,9,4\n",
        "My pipes\nfrom to capacity\n0 7 2.5\n7 30 4\n",
        "Pipes,,\nid,capacity,to,from\n1,2.5,7,0\n2,4,30,7\n",
        "0,7,2.5,1999,\"two\n# lines\"\n7,30,4,2001,note\n",
    ] {
        assert_eq!(read(text), "0>7:2.5 7>30:4", "{text:?}");
    }
}

#[test]
fn names_are_text() {
    assert_eq!(
        read("New York,\"Washington, D.C.\"\n\"a \"\"b\"\"\",007\n"),
        "New York>Washington, D.C.:1 a \"b\">007:1"
    );
    assert_eq!(read("\"New York\" Boston 3\nBoston O'Hare 2\n"), "New York>Boston:3 Boston>O'Hare:2");
    assert_eq!(read("New York\tSan José\t3\n"), "New York>San José:3");
    assert_eq!(read("c p 1\np a 2\na n 3\n"), "c>p:1 p>a:2 a>n:3");
    assert_eq!(read("source a\na target\nsource target\n"), "source>a:1 a>target:1 source>target:1");
    assert_eq!(read("u v\nv w\n"), "u>v:1 v>w:1");
    assert_eq!(read("a b 5 # one, two\nb c 4 # three, four\n"), "a>b:5 b>c:4");
    assert_eq!(read("s t\nt 1\n1 2\n"), "s>t:1 t>1:1 1>2:1");
}

#[test]
fn both_forms_of_an_accent_are_one_name_and_look_alikes_are_noted() {
    let file = Reader::new().read("Zu\u{308}rich Bern\nbern Zürich\n7 007\n".as_bytes()).unwrap();
    assert_eq!((file.graph.node_count(), file.node("Zu\u{308}rich")), (5, Ok(0.into())));
    assert_eq!(file.notes.len(), 2);
    assert_eq!(file.notes[0], "\"Bern\" and \"bern\" look alike, but are different nodes");
}

#[test]
fn a_name_that_programs_respell_is_one_node() {
    assert_reads(&Reader::new(), "a,San José / San\u{a0}José,b", "a>San José:1 San José>b:1", "one node");
    assert_reads(
        &Reader::new(),
        "0,2.0 / ２,1e+05 / 100000,0.0",
        "0>2.0:1 2.0>1e+05:1 1e+05>0:1",
        "one node",
    );
    assert_reads(
        &Reader::new(),
        "1.1,1.10 / 1e5,100000 / NA,1.1",
        "1.1>1.10:1 1e5>100000:1 NA>1.1:1",
        "missing value",
    );
    assert_eq!(Reader::new().read("1.000e+00 2.000e+00".as_bytes()).unwrap().node("2"), Ok(1.into()));
}

#[test]
fn whatever_is_skipped_is_noted() {
    let file = Reader::new().read("Roads\nfrom,to\na,b\n".as_bytes()).unwrap();
    assert_eq!(
        file.notes,
        ["line 1: skipped \"Roads\" as a heading", "line 2: skipped \"from to\" as a heading"]
    );
    assert_eq!((file.format, summary(&file)), (Format::EdgeList, "a>b:1".to_owned()));
    for (text, words) in [
        ("#a,c,5\na,b,3\n", "looks like an edge"),
        ("winner,loser\na,b\nb,c\n", "may be a title or a header"),
        ("Network 2024\n1 2\n2 3\n", "may be a title"),
        (
            "from,to,year,weight\na,b,1999,3\n",
            r#""from" is read as the source, "to" as the target, and "weight" as the capacity"#,
        ),
        ("Sender,Receiver\na,b\n", "heading"),
        ("a b 3 1999\n", "column 3 as the capacity; the others are ignored"),
        ("from,to,capacity,built\na,b,3,1999\n", "the others are ignored"),
    ] {
        assert!(Reader::new().read(text.as_bytes()).unwrap().notes.concat().contains(words), "{text:?}");
    }
    let legacy = Reader::new().read(&b"a,b\nZ\xfcrich,b\n"[..]).unwrap();
    assert_eq!(legacy.notes, ["line 2: not UTF-8, so the file is read as Windows-1252"]);
}

#[test]
fn unit_and_columns() {
    let text = "x,a,-5,b,3\ny,b,-6,c,4\n".as_bytes();
    assert_eq!(summary(&Reader::new().unit(true).read(text).unwrap()), "x>a:1 y>b:1");
    assert_eq!(summary(&with_columns("2,4").read(text).unwrap()), "a>b:1 b>c:1");
    assert_eq!(summary(&with_columns("4,2,5").read(text).unwrap()), "b>a:3 c>b:4");
    assert!(matches!(with_columns("2,9").read(text), Err(Error::Parse { line: 1, .. })));
    assert!(matches!(with_columns("1,2").read(DIMACS.as_bytes()), Err(Error::InvalidArgument { .. })));
    assert!(
        ["0,1", "1,1", "1,2,2", "1", "1,2,3,4", "a,a", "a,", "-1,2"]
            .iter()
            .all(|columns| columns.parse::<Columns>().is_err())
    );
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

#[test]
fn broken_edge_lists() {
    assert_refused("", 1, "no edges");
    assert_refused("# only\nfrom,to\n", 2, "no edges");
    assert_refused("a b 1\r\r\n\r\r\nb c -2\r\r\n", 3, "negative");
    assert_refused("a b 1\nb c NaN\n", 2, "not a number");
    assert_refused("a b x\nb c 1\n", 1, "not a number");
    assert_refused("a,b,1\nb,c\n", 2, "no capacity");
    assert_refused("a,b\nb,c,5\n", 2, "3 columns");
    assert_refused("a,b,1\nb,,1\n", 2, "no target");
    assert_refused("a,b,1\nb,c,1,5\n", 2, "4 columns");
    assert_refused("a\tb\t1,500\n", 1, "ambiguous");
    assert_refused("1 2 1,5\n", 1, "ambiguous");
    assert_refused("a;b;1,5\nb;c;1.500\n", 2, "ambiguous");
    assert_refused("a,b\n\"b,c\nc,d\n", 2, "never closed");
    assert_refused(format!("s t\n{}1 t\n", "1 2\n".repeat(100)), 1, "looks like a header");
    assert_refused("id,from,to,cost\n1,a,b,5\n", 1, "a capacity");
    assert_refused("id,i,j,capacity\n1,10,11,5\n", 1, "the source and the target");
    assert_refused("1\t2\t1 000\n2\t3\t500\n", 1, "not a number");
    assert_refused("from,to,capacity\na,b,1,000\n", 2, "4 columns");
    assert_refused("a b {'weight': 'heavy', 'c': 1}\n", 1, "not a number");
    assert_refused("target,capacity\na,5\n", 1, "the source and the target");
    assert_refused("from,to\na,b\nfrom,to\n", 3, "second time");
    assert_refused("%%MatrixMarket matrix coordinate\n2 2 1\n1 2 5\n", 1, "Matrix Market");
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
        ("4 2", "4 1", 6, "more arcs"),
        ("2 3 7", "2 5 7", 6, "out of range"),
        ("2 3 7", "0 4 7", 6, "out of range"),
        ("2 3 7", "2 3 -7", 6, "negative"),
        ("2 3 7", "2 3", 6, "FROM TO CAPACITY"),
        ("2 3 7", "2 3 7 500", 6, "ambiguous"),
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
    assert!(
        matches!(file.sink(), Err(Error::Parse { line: 2, cause, .. }) if cause.contains("sink is missing"))
    );
    assert!(Reader::new().max_nodes(3).read(DIMACS.as_bytes()).is_err());
}

#[test]
fn an_endless_line_is_refused() {
    let result = Reader::new().read("a b\n".as_bytes().chain(std::io::repeat(b'x')));
    assert!(matches!(result, Err(Error::Parse { line: 2, cause, .. }) if cause.contains("1048576")));
}

#[test]
fn an_unknown_node_gets_suggestions() {
    let file = Reader::new().read("ATL ORD\nAMS FRA\nLHR atlas\n".as_bytes()).unwrap();
    assert!(
        matches!(file.node("alt"), Err(Error::UnknownNode { nearest, .. }) if nearest.len() == 3 && nearest[0] == "ATL")
    );
}

#[test]
fn an_undirected_edge_is_written_both_ways() {
    let (graph, mut text) = (UnGraph::<(), f32>::from_edges([(0, 1, 0.1)]), Vec::new());
    write_dimacs(&mut text, &graph, 0.into(), 1.into(), |edge| *edge.weight()).unwrap();
    assert_eq!(read(text), "1>2:0.1 2>1:0.1");
}

#[test]
fn a_quoted_name_is_no_problem_line() {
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
        assert_eq!(read(text), edges.iter().map(|(u, v, capacity)| format!("{u}>{v}:{capacity}")).collect::<Vec<_>>().join(" "));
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
