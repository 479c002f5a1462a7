//! The names of nodes, and the text that they are written in.

use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::io::{Reader, guard_formulas};
use proptest::prelude::proptest;

use super::{assert_fails, assert_reads, assert_refused, lines, read, summary};

#[test]
fn text_is_utf_8_unless_a_mark_or_the_user_says_otherwise() {
    let (text, expected) = ("Zürich,Genève,2\n", "Zürich>Genève:2");
    let in_encoding =
        |label: &str, bytes: &[u8]| Reader::new().encoding(label).read(bytes).map(|file| summary(&file));
    assert_eq!(read(format!("\u{feff}{text}")), expected);
    for (label, bytes) in
        [("utf-16le", u16::to_le_bytes as fn(u16) -> [u8; 2]), ("utf-16be", u16::to_be_bytes)]
    {
        let marked: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
        assert_eq!(read(&marked), expected);
        assert_refused(&marked[2..], 1, "`Reader::encoding`");
        assert_eq!(in_encoding(label, &marked[2..]).unwrap(), expected);
    }
    assert_refused(b"a,b,1\nZ\xfcrich,Gen\xe8ve,2\n", 2, "`Reader::encoding`");
    assert_eq!(in_encoding("latin1", b"Z\xfcrich,Gen\xe8ve,2\n").unwrap(), expected);
    assert!(matches!(in_encoding("runes", b"a,b"), Err(Error::InvalidArgument { .. })));
}

#[test]
fn names_that_look_alike_are_asked_about() {
    for (one, other) in
        [("Bern", "bern"), ("St Ives", "St\u{a0} Ives"), ("Acme Ltd", "Acme Ltd."), ("007", "7")]
    {
        let text = format!("from,to,cap / s,{one},5 / {other},t,4");
        let message = assert_fails(&Reader::new(), &text, "`Reader::merge_names`");
        assert!(message.contains(&format!("{one:?} and {other:?}")), "{message}");
        assert_reads(&Reader::new().merge_names(false), &text, &format!("s>{one}:5 {other}>t:4"));
        let merged = Reader::new().merge_names(true).read(lines(&text).as_bytes()).unwrap();
        assert_eq!((summary(&merged), merged.node(other)), (format!("s>{one}:5 {one}>t:4"), Ok(1.into())));
    }
}

#[test]
fn two_ways_to_store_one_name_are_one_node() {
    let file =
        Reader::new().read("u v cap\nZu\u{308}rich 7.0 1\n7e+00 Zürich 1\n1.1 1.10 1\n".as_bytes()).unwrap();
    assert_eq!(
        (file.graph.node_count(), file.node("Zürich"), file.node("7")),
        (4, Ok(0.into()), Ok(1.into()))
    );
}

#[test]
fn an_unknown_node_gets_suggestions() {
    let file = Reader::new().read("ATL ORD\nAMS ATL\nLHR atlas\n".as_bytes()).unwrap();
    assert!(
        matches!(file.node("alt"), Err(Error::UnknownNode { nearest, .. }) if nearest.len() == 3 && nearest[0] == "ATL")
    );
}

#[test]
fn formulas_are_guarded() {
    let names = ["=1+1", "\n=1", "＠a", "a;=1", "'=1", "-5", "it's"];
    assert_eq!(names.map(guard_formulas), ["'=1+1", "'\n'=1", "'＠a", "a;'=1", "''=1", "-5", "it's"]);
}

proptest! {
    #![proptest_config(crate::common::seeded(512))]
    #[test]
    fn any_name_comes_back(name in "[-'=@;, \t\r\n\"#%＋a5]{1,6}") {
        let text = format!("source,target,weight\n\"{}\",b,2\n", guard_formulas(&name).replace('"', "\"\""));
        assert_eq!(read(text), format!("{name}>b:2"));
    }
}
