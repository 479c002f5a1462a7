//! The formats of public collections: those that are read, and those that are refused by name.

use petgraph::graph::DiGraph;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::io::{Format, Number, Reader};
use petgraph_balanced_flow::prelude::*;

use super::{assert_fails, assert_reads, lines, with_columns};

#[test]
fn konect_and_snap_say_in_a_comment_what_they_are() {
    let file = Reader::new().read(lines("% sym unweighted / 1 2 / 2 3").as_bytes()).unwrap();
    let flow = file.graph.balanced_max_flow(file.node("3").unwrap(), file.node("1").unwrap());
    assert_eq!(flow.unwrap().value(), 1);
    assert_reads(&Reader::new(), "% asym positive / % 2 3 3 / 1 2 4 1700000000 / 2 3", "1>2:4 2>3:1");
    assert_reads(&Reader::new(), "% sym positive / 1 2 / 2 1", "1>2:1 2>1:1 2>1:1 1>2:1");
    assert_reads(&Reader::new(), "# Undirected graph: roads.txt / 1\t2", "1>2:1 2>1:1");
    assert_reads(&Reader::new(), "# Undirected graph (each pair once) / 1\t2 / 2\t1", "1>2:1 2>1:1");
    for reader in [Reader::new(), Reader::new().unit(true), with_columns("1,2")] {
        assert_fails(&reader, "% bip unweighted / 1 2 / 2 3", "bipartite");
        assert_fails(&reader, "% sym dynamic / 1 2 +1 5 / 1 2 -1 6", "dynamic");
    }
}

#[test]
fn any_format_can_be_read_as_undirected() {
    let undirected = Reader::new().undirected(true);
    for text in [
        "1 2 5",
        "% sym posweighted / 1 2 5",
        "p max 2 1 / a 1 2 5",
        "%%MatrixMarket matrix coordinate real general / 2 2 1 / 1 2 5",
        "<NUMBER OF LINKS> 1 / 1 2 5 ;",
    ] {
        assert_reads(&undirected, text, "1>2:5 2>1:5");
    }
}

#[test]
fn matrix_market() {
    let file = |kind: &str, rest: &str| format!("%%MatrixMarket matrix {kind} / % remark / {rest}");
    for (kind, rest, edges) in [
        ("coordinate real general", "3 3 2 / 1 2 2.5e0 / 3 1 4", "1>2:2.5 3>1:4"),
        ("Coordinate Integer Symmetric", "3 3 2 / 2 1 7 / 3 3 1", "2>1:7 3>3:1 1>2:7"),
        ("coordinate pattern symmetric", "2 2 1 / 2 1", "2>1:1 1>2:1"),
    ] {
        assert_reads(&Reader::new(), &file(kind, rest), edges);
    }
    for (kind, rest, words) in [
        ("coordinate pattern general", "2 3 1 / 1 3", "bipartite"),
        ("array real general", "2 2 / 0 / 1 / 1 / 0", "dense matrix"),
        ("coordinate real general", "3 3 2 / 1 2 1", "promises 2"),
        ("coordinate real general", "3 3 1 / 1 2 1 / 2 3 1", "promises 1"),
        ("coordinate real general", "3 3 1 / 1 4 1", "out of range"),
        ("coordinate real general", "3 3 1 / 1 2", "ROW COLUMN VALUE"),
        ("coordinate real symmetric", "3 3 1 / 2 1 -1", "negative"),
        ("coordinate real skew-symmetric", "3 3 1 / 2 1 1", "negative"),
    ] {
        assert_fails(&Reader::new(), &file(kind, rest), words);
    }
    let complex = file("coordinate complex hermitian", "2 2 1 / 2 1 0.5 -1");
    assert_fails(&Reader::new(), &complex, "complex");
    assert_reads(&Reader::new().unit(true), &complex, "2>1:1 1>2:1");
}

#[test]
fn tntp() {
    let text = "<NUMBER OF NODES> 3 / <NUMBER OF LINKS> 2\t / <END OF METADATA> /  / \
                ~\tinit_node\tterm_node\tcapacity\tlength\t; / \t10\t20\t900.5\t6\t; / 20 75000 40 1;";
    assert_reads(&Reader::new(), text, "10>20:900.5 20>75000:40");
    assert_eq!(Reader::new().read(lines(text).as_bytes()).unwrap().format, Format::Tntp);
    assert_fails(&Reader::new(), &text.replace("LINKS> 2", "LINKS> 3"), "promises 3 links");
    assert_fails(&Reader::new(), &text.replace("capacity", "volume"), "volume");
    assert_fails(&Reader::new(), "<NUMBER OF ZONES> 2 / <TOTAL OD FLOW> 5 / Origin 1 / 2 : 5;", "trips");
}

#[test]
fn the_other_problems_of_dimacs() {
    assert_reads(
        &Reader::new(),
        "c x / p edge 3 2 / n 1 7 / x SEED 7 / e 1 2 / e 3 2",
        "1>2:1 3>2:1 2>1:1 2>3:1",
    );
    for header in ["p edge 2 2", "p col 2 1"] {
        assert_reads(&Reader::new(), &format!("{header} / e 1 2 / e 2 1"), "1>2:1 2>1:1");
    }
    assert_fails(&Reader::new(), "p edge 3 2 / e 1 2 / e 2 3 / e 1 3", "promises 2");
    assert_fails(&Reader::new(), "a 1 2 5 / a 2 3 4", "problem line");
    assert_fails(&Reader::new(), "p sp 2 1 / a 1 2 70", "lengths");
    assert_reads(&Reader::new().unit(true), "p sp 2 1 / a 1 2 70", "1>2:1");
}

#[test]
fn other_formats_are_refused_by_name_under_any_option() {
    for (text, name) in [
        ("% remark / *Vertices 2 / 1 \"a\" / 2 \"b\" / *Edges / 1 2", "Pajek"),
        ("<?xml version=\"1.0\"?> / <graphml xmlns=\"x\"> / </graphml>", "GraphML"),
        ("<?xml version=\"1.0\"?> / <gexf>", "GEXF"),
        ("graph [ / node [ / id 1 / ] / ]", "GML"),
        ("Creator \"x\" / graph / [ / directed 1 / ]", "GML"),
        ("// x / digraph G { / a -> b / }", "DOT"),
        ("{\"nodes\": [1, 2], / \"links\": []}", "JSON"),
        ("# a / b 3 / c 2 / # b / c 1", "LGL"),
        ("1 First / 2 Second / # / 1 2", "TGF"),
    ] {
        for reader in [Reader::new(), Reader::new().unit(true), with_columns("1,2")] {
            assert!(!assert_fails(&reader, text, name).contains("Reader::"), "{text:?} has a hint");
        }
    }
    assert_fails(&Reader::new().unit(true), "p min 2 1 / n 1 4 / n 2 -4 / a 1 2 0 4 1", "`p min`");
    for text in ["3 2 / 2 / 1 3 / 2", "% weights / 4 2 1 / 2 5 / 1 5 3 7 / 2 7 / ", "1 2 3 4 / 2 3 4 / 3 4"] {
        assert_fails(&Reader::new().unit(true), text, "METIS");
    }
    assert_fails(&Reader::new(), "PK\x03\x04\x14\0", "zip");
    assert_reads(&Reader::new(), "graph theory / theory proof", "graph>theory:1 theory>proof:1");
    assert_reads(&Reader::new().skip_rows(1), "3 3 / 2 3 / 1 3 / 1 2", "2>3:1 1>3:1 1>2:1");
}

#[test]
fn an_unknown_problem_line_is_quoted() {
    for (text, quoted) in
        [("p cut 3 2 / a 1 2 5 / a 2 3 4", "p cut"), ("c NOIGEN / p hyper 3 2 / 1 2", "p hyper")]
    {
        assert_fails(&Reader::new(), text, quoted);
        assert_fails(&Reader::new().unit(true), text, quoted);
    }
}

#[test]
fn no_flow_passes_through_other_zones() {
    let text = "<FIRST THRU NODE> 3 / <NUMBER OF LINKS> 5 / 1 3 9 ; / 3 2 5 ; / 2 4 5 ; / 3 4 1 ; / 4 2 2 ;";
    let file = Reader::new().read(lines(text).as_bytes()).unwrap();
    let [origin, zone, near, far] = ["1", "2", "3", "4"].map(|name| file.node(name).unwrap());
    let value = |graph: &DiGraph<String, Number>, source, sink| {
        graph.max_flow(source, sink, |edge| edge.weight().to_f64()).map(|flow| flow.value())
    };
    assert_eq!((value(&file.graph, near, far), &file.zones[..]), (Ok(1.0), &[origin, zone][..]));
    assert_eq!(value(&file.graph, origin, far), Err(Error::SourceNotFound));
    assert_eq!(value(&file.graph_between(&[origin, far]), origin, far), Ok(1.0));
    assert_eq!(value(&file.graph_between(&[origin, zone]), origin, zone), Ok(6.0));
    assert_eq!(value(&file.graph_between(&file.zones), near, far), Ok(6.0));
    assert_eq!(Reader::new().read(lines(&text.replace("NODE> 3", "NODE> 1")).as_bytes()).unwrap().zones, []);
}

#[test]
fn an_undirected_graph_has_each_edge_once() {
    let open = |reader: Reader, text: &str| reader.read(lines(text).as_bytes()).unwrap();
    let file = open(Reader::new().undirected(true), "a b 5 / b c 7");
    let tree = file.undirected_graph().unwrap().gomory_hu_tree(|edge| edge.weight().to_f64()).unwrap();
    assert_eq!(tree.value(file.node("a").unwrap(), file.node("b").unwrap()), Ok(5.0));
    let error = file.graph.gomory_hu_tree(|edge| edge.weight().to_f64()).unwrap_err();
    assert!(error.to_string().contains("undirected_graph"));

    let count = |reader, text| open(reader, text).undirected_graph().map(|graph| graph.edge_count());
    assert_eq!(count(Reader::new().undirected(true), "a b 5 / b a 5 / c c 1"), Some(3));
    assert_eq!(count(Reader::new(), "p edge 2 1 / e 1 2 / e 2 1"), Some(1));
    assert_eq!(count(Reader::new(), "a b 5 / b a 4"), None);
}
