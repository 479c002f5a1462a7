//! Numbers whose marks could be read in two ways.

use petgraph_balanced_flow::io::{Reader, Thousands};

use super::{assert_fails, assert_reads};

#[test]
fn a_possible_separator_is_refused_until_it_is_named() {
    for (text, mark, edges) in [
        ("from;to;capacity / a;b;3.000 / b;c;950", "point", "a>b:3000 b>c:950"),
        ("from;to;capacity / a;b;3,000 / b;c;950", "comma", "a>b:3000 b>c:950"),
        ("a,b,\"3,000\"", ",", "a>b:3000"),
        ("a\tb\t3.000 / b\tc\t950", ".", "a>b:3000 b>c:950"),
        ("a\tb\t1.200 / b\tc\t2.500", ".", "a>b:1200 b>c:2500"),
        ("a;b;1.234.567,5", "point", "a>b:1234567.5"),
        ("a;b;3\u{202f}000", "space", "a>b:3000"),
        ("a,b,3'000", "apostrophe", "a>b:3000"),
        ("p;max;2;1 / a;1;2;3.000", "point", "1>2:3000"),
    ] {
        let message = assert_fails(&Reader::new(), text, "thousands separator");
        assert!(message.contains("`Reader::thousands`"), "{message}");
        assert_reads(&Reader::new().thousands(mark.parse().unwrap()), text, edges);
    }
    assert_fails(&Reader::new().thousands(Thousands::Point), "a;b;2.5", "three digits");
    let supplies = "p;min;2;1 / n;1;3.000 / n;2;-3.000 / a;1;2;0;5000;1";
    assert_fails(&Reader::new().costs(Default::default()), supplies, "the supply is ambiguous");
}

#[test]
fn a_decimal_mark_is_read_where_the_file_or_the_user_says_so() {
    let none = Reader::new().thousands(Thousands::None);
    assert_reads(&none, "a;b;3.000 / b;c;2,500", "a>b:3 b>c:2.5");
    for (text, edges) in [
        ("a;b;3,125 / b;c;0,5", "a>b:3.125 b>c:0.5"),
        ("a;b;3.125 / b;c;0.125", "a>b:3.125 b>c:0.125"),
        ("a b 3.000 / b c 950.000", "a>b:3 b>c:950"),
        ("<NUMBER OF LINKS> 2 / 1 2 1.250 ; / 2 3 4 ;", "1>2:1.25 2>3:4"),
        ("from,to,capacity,cost / a,b,3,500", "a>b:3"),
    ] {
        assert_reads(&Reader::new(), text, edges);
    }
    assert_reads(&Reader::new(), "a,b,1.125 / b,c,4", "a>b:1.125 b>c:4");
}
