//! The formats of public collections: those that are read, and those that are refused by name.

use petgraph_balanced_flow::io::{Format, Reader};
use petgraph_balanced_flow::prelude::*;

use super::{assert_fails, assert_reads, lines, with_columns};

#[test]
fn konect_and_snap_say_in_a_comment_what_they_are() {
    let file = Reader::new().read(lines("% sym unweighted / 1 2 / 2 3").as_bytes()).unwrap();
    let flow = file.graph.balanced_max_flow(file.node("3").unwrap(), file.node("1").unwrap());
    assert_eq!(flow.unwrap().value(), 1);
    assert_reads(&Reader::new(), "% asym positive / % 2 3 3 / 1 2 4 1700000000 / 2 3", "1>2:4 2>3:1", "");
    assert_reads(&Reader::new(), "% sym positive / 1 2 / 2 1", "1>2:1 2>1:1 2>1:1 1>2:1", "twice");
    assert_reads(&Reader::new(), "# Undirected graph: roads.txt / 1\t2", "1>2:1 2>1:1", "undirected");
    assert_reads(
        &Reader::new(),
        "# Undirected graph (each pair once) / 1\t2 / 2\t1",
        "1>2:1 2>1:1",
        "one arc",
    );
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
        assert_reads(&undirected, text, "1>2:5 2>1:5", "two opposite arcs");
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
        assert_reads(&Reader::new(), &file(kind, rest), edges, "");
    }
    for (kind, rest, words) in [
        ("coordinate pattern general", "2 3 1 / 1 3", "bipartite"),
        ("array real general", "2 2 / 0 / 1 / 1 / 0", "dense matrix"),
        ("coordinate real general", "3 3 2 / 1 2 1", "promises 2"),
        ("coordinate real general", "3 3 1 / 1 2 1 / 2 3 1", "more arcs"),
        ("coordinate real general", "3 3 1 / 1 4 1", "out of range"),
        ("coordinate real general", "3 3 1 / 1 2", "ROW COLUMN VALUE"),
        ("coordinate real symmetric", "3 3 1 / 2 1 -1", "negative"),
        ("coordinate real skew-symmetric", "3 3 1 / 2 1 1", "negative"),
    ] {
        assert_fails(&Reader::new(), &file(kind, rest), words);
    }
    let complex = file("coordinate complex hermitian", "2 2 1 / 2 1 0.5 -1");
    assert_fails(&Reader::new(), &complex, "complex");
    assert_reads(&Reader::new().unit(true), &complex, "2>1:1 1>2:1", "");
}

#[test]
fn tntp() {
    let text = "<NUMBER OF NODES> 3 / <FIRST THRU NODE> 11 / <NUMBER OF LINKS> 2\t / <END OF METADATA> /  / \
                ~\tinit_node\tterm_node\tcapacity\tlength\t; / \t10\t20\t900.5\t6\t; / 20 75000 40 1;";
    assert_reads(&Reader::new(), text, "10>20:900.5 20>75000:40", "zones");
    assert_eq!(Reader::new().read(lines(text).as_bytes()).unwrap().format, Format::Tntp);
    assert_fails(&Reader::new(), &text.replace("LINKS> 2", "LINKS> 3"), "promises 3 links");
    assert_fails(&Reader::new(), &text.replace("capacity", "volume"), "volume");
    assert_fails(&Reader::new(), "<NUMBER OF ZONES> 2 / <TOTAL OD FLOW> 5 / Origin 1 / 2 : 5;", "trips");
}

#[test]
fn the_other_problems_of_dimacs() {
    assert_reads(
        &Reader::new(),
        "c x / p edge 3 2 / n 1 7 / e 1 2 / e 3 2",
        "1>2:1 3>2:1 2>1:1 2>3:1",
        "values of nodes",
    );
    for header in ["p edge 2 2", "p col 2 1"] {
        assert_reads(&Reader::new(), &format!("{header} / e 1 2 / e 2 1"), "1>2:1 2>1:1", "one arc");
    }
    assert_fails(&Reader::new(), "p edge 3 2 / e 1 2 / e 2 3 / e 1 3", "promises 2");
    assert_fails(&Reader::new(), "e 1 2 / e 2 3", "problem line");
    assert_fails(&Reader::new(), "p sp 2 1 / a 1 2 70", "lengths");
    assert_reads(&Reader::new().unit(true), "p sp 2 1 / a 1 2 70", "1>2:1", "");
}

#[test]
fn other_formats_are_refused_by_name_under_any_option() {
    for (text, name) in [
        ("3 2 / 2 / 1 3 / 2", "METIS"),
        ("% weights / 4 2 1 / 2 5 / 1 5 3 7 / 2 7 / ", "METIS"),
        ("3 3 / 2 3 / 1 3 / 1 2", "METIS"),
        ("3 2 011 / 9 2 5 / 9 1 5 3 7 / 9 2 7", "METIS"),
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
    assert_fails(&Reader::new().unit(true), "1 2 3 4 / 2 3 4 / 3 4", "adjacency list");
    assert_fails(&Reader::new(), "PK\x03\x04", "zip");
    assert_reads(&Reader::new(), "graph theory / theory proof", "graph>theory:1 theory>proof:1", "");
    assert_reads(&Reader::new().skip_rows(1), "3 3 / 2 3 / 1 3 / 1 2", "2>3:1 1>3:1 1>2:1", "");
}
