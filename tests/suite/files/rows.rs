//! Which rows of an edge list are edges, and how they split.

use petgraph_balanced_flow::io::Reader;

use super::{assert_fails, assert_reads, assert_refused, read, with_columns};

#[test]
fn edge_lists_as_people_write_them() {
    for text in [
        "0 7 2.5\n7 30 4\n",
        "0 7 2.5\r\n7 30 4",
        "0 7 2.5\r\r\n7 30 4\r\r\n",
        "0 7 2.5\r7 30 4\r",
        "  0   7\t2.5  \n\n7\t30 4\n",
        "0\t7 2.5\n7 30\t4\n",
        "0\t7\t2,5\n7\t30\t4\n",
        "0, 7, 2.5\n,,\n7 ,30, \"4\",\n",
        "0;7;2,5\n7;30;4,0\n",
        "0|7|2.5\n7|30|4\n",
        "| from | to | capacity |\n|---|:---|---:|\n| 0 | 7 | 2.5 |\n| 7 | 30 | 4 |\n",
        "+---+----+-----+\n| u | v  | cap |\n+---+----+-----+\n| 0 | 7  | 2.5 |\n| 7 | 30 | 4   |\n+---+----+-----+\n",
        "# undirected: false\n0,7,2.5\n# undirected graph\n7,30,4\n",
        "sep=;\n0;7;25E-1\n7;30;0.04e2\n",
        "# a \"comment\n% another\n0 7 2.5 # why\n# 5\" or \"6\n7 30 +4\n",
        "SOURCE,Target,capacity\n0,7,2.5\n7,30,4\n",
        "Pipes of 2024\n\nFrom;To;Capacity\n0;7;2,5\n7;30;4\n",
        ",u,v,capacity\n0,0,7,2.5\n1,7,30,4\n",
        "My pipes\nfrom to capacity\n0 7 2.5\n7 30 4\n",
        "Pipes,,\nid,capacity,to,from\n1,2.5,7,0\n2,4,30,7\n",
        "source,target,capacity,note\n0,7,2.5,\"one\n# two; 2\nthree, \"\"3\"\"\"\n7,30,4,\"a\r\nb\r\nc\"\n",
    ] {
        assert_eq!(read(text), "0>7:2.5 7>30:4", "{text:?}");
    }
}

#[test]
fn a_first_row_in_doubt_is_asked_about() {
    for (text, with, without) in [
        ("person,friend / a,b / b,c", "person>friend:1 a>b:1 b>c:1", "a>b:1 b>c:1"),
        ("Network 2024 / 1 2", "Network>2024:1 1>2:1", "1>2:1"),
        ("u v / v w / w u", "u>v:1 v>w:1 w>u:1", "v>w:1 w>u:1"),
        ("3 2 / 1 2 / 1 3", "3>2:1 1>2:1 1>3:1", "1>2:1 1>3:1"),
        ("exporter,importer,2023 / a,b,5", "exporter>importer:2023 a>b:5", "a>b:5"),
        ("0,1 / a,b", "0>1:1 a>b:1", "a>b:1"),
        ("0,1 / 1,2 / 0,1", "0>1:1 1>2:1 0>1:1", "1>2:1 0>1:1"),
        ("0,1,2 / 0,2,5", "0>1:2 0>2:5", "0>2:5"),
    ] {
        assert_fails(&Reader::new(), text, "`Reader::skip_rows`");
        assert_reads(&Reader::new().skip_rows(0), text, with);
        assert_reads(&Reader::new().skip_rows(1), text, without);
    }
    assert_reads(&Reader::new().skip_rows(0), "from,to / a,b", "a>b:1");
    assert_reads(
        &Reader::new(),
        "source a / a target / source target",
        "source>a:1 a>target:1 source>target:1",
    );
    assert_reads(&Reader::new(), "source,sink,5 / source,a,3", "source>sink:5 source>a:3");
    assert_reads(&Reader::new(), "1,2 / 2,3 / u,v / v,1", "1>2:1 2>3:1 u>v:1 v>1:1");
    assert_reads(&Reader::new(), "0,1 / 1,2 / 1,0", "0>1:1 1>2:1 1>0:1");
    assert_reads(&Reader::new(), "s t / t 1 / 1 2", "s>t:1 t>1:1 1>2:1");
    assert_fails(&Reader::new(), "from,to / int,int / 1,2", "units");
    assert_fails(&Reader::new(), "1,2,5 / from,to,capacity / 2,3,4", "not a number");
}

#[test]
fn a_row_that_starts_like_a_comment_is_asked_about() {
    for (text, with, without) in [
        ("from,to,capacity / s,#1 pump,5 / #1 pump,t,4", "s>#1 pump:5 #1 pump>t:4", "s>#1 pump:5"),
        ("#a t 4 / s t 5", "#a>t:4 s>t:5", "s>t:5"),
        ("from,to,cap / s,t,5 / #u,v,3", "s>t:5 #u>v:3", "s>t:5"),
        ("s t 5 / #a t inf", "s>t:5 #a>t:inf", "s>t:5"),
        ("s t 5 / %a t 4", "s>t:5 %a>t:4", "s>t:5"),
    ] {
        assert_fails(&Reader::new(), text, "`Reader::comments`");
        assert_reads(&Reader::new().comments(false), text, with);
        assert_reads(&Reader::new().comments(true), text, without);
    }
    assert_reads(&Reader::new(), "#made by a script / s t 1 / # a t 9 / #--", "s>t:1");
}

#[test]
fn separators_and_quotes() {
    for (text, edges) in [
        ("from,to,capacity / a;1,b;1,5", "a;1>b;1:5"),
        ("Doe, J;Roe, R;5", "Doe, J>Roe, R:5"),
        ("Gate 1,Gate 2 / Gate 2,Gate 3", "Gate 1>Gate 2:1 Gate 2>Gate 3:1"),
        ("New York\tSan José\t3", "New York>San José:3"),
        ("\"New York\" Boston 3 / Boston O'Hare 2", "New York>Boston:3 Boston>O'Hare:2"),
        ("a b 5 # one, two / b c 4 # three, four", "a>b:5 b>c:4"),
        ("\"a \"\"b\"\"\",\" c\", \"5\"", "a \"b\"> c:5"),
    ] {
        assert_reads(&Reader::new(), text, edges);
    }
    assert_fails(&Reader::new(), "1,2,5,Main St 12 / 2,3,4,High St 7", "over three columns");
    assert_fails(&Reader::new(), "a;1,b;1,5", "separator may be");
    assert_fails(&Reader::new(), "Hub\tGate 2 / Hub\tGate 3", "separator may be");
}

#[test]
fn broken_edge_lists() {
    assert_refused("", 1, "no edges");
    assert_refused("# only\nfrom,to\n", 2, "no edges");
    assert_refused("a b 1\r\r\n\r\r\nb c -2\r\r\n", 3, "negative");
    assert_refused("a b 1\r# \"x\r\rb c NaN\r", 4, "not a number");
    assert_refused("a b x\nb c 1\n", 1, "not a number");
    assert_refused("a,b,1\nb,c\n", 2, "2 columns");
    assert_refused("a,b\nb,c,5\n", 2, "3 columns");
    assert_refused("a,b,1\nb,,1\n", 2, "lacks a source or a target");
    assert_refused("from,to,capacity,note\na,b,1,\"x\ny\"\nb,c,1,\"5 inch\nc,d,2\n", 4, "never closed");
    assert_refused("from,to,capacity\na, \"b,c\",1\n", 2, "before a quote");
    assert_refused("from,to,capacity\na,b,1,000\n", 2, "4 columns");
    assert_refused("from to road length capacity lanes\n1 2 41 10 2\n", 2, "5 columns");
    assert_refused("\"from\" \"to\" \"capacity\"\n\"7\" 1 2 10\n", 2, "4 columns");
}

#[test]
fn a_matrix_is_no_edge_list() {
    for text in
        ["0,1,4 / 0,0,0 / 0,0,0", "a,0,1,4 / b,0,0,2 / c,0,0,0", "0 1 0 0 / 0 0 1 0 / 0 0 0 1 / 1 0 0 0"]
    {
        assert_fails(&Reader::new(), text, "matrix");
        assert_fails(&Reader::new().unit(true), text, "matrix");
    }
    assert_fails(&Reader::new(), ",a,b / a,0,1 / b,2,7", "lacks a source");
    assert_fails(&Reader::new(), "A,B,C / 0,1,4 / 0,0,2 / 0,0,0", "no column");
    assert_reads(&with_columns("1,2,3"), "0,1,4 / 0,0,0 / 0,0,0", "0>1:4 0>0:0 0>0:0");
    assert_reads(&Reader::new(), "0 1 4 / 1 2 3 / 0 2 1", "0>1:4 1>2:3 0>2:1");
}

#[test]
fn what_earlier_releases_wrote_reads_whole() {
    let huge = format!("source,target,capacity / a,b,{} / b,c,{} / c,d,0.5", 1e23, 1e300);
    for (text, edges) in [
        ("source,target,weight / %a,b,1 / % b,%a,1.125", "%a>b:1 % b>%a:1.125"),
        ("source,target,weight / a;b,c;d,1 / c;d,a\tb,2", "a;b>c;d:1 c;d>a\tb:2"),
        (
            "source,target,flow / \"#a\",\" b\",0 / '@al,source,3 / source,target,2",
            "#a> b:0 @al>source:3 source>target:2",
        ),
        (&huge, "a>b:100000000000000000000000 b>c:1e300 c>d:0.5"),
    ] {
        assert_reads(&Reader::new(), text, edges);
    }
}
