//! Files that invite a wrong reading, and valid ones that invite a refusal.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use petgraph_balanced_flow::io::Reader;
use petgraph_balanced_flow::prelude::*;

use super::{assert_fails, assert_reads, assert_refused, lines, read, utf16, with_columns};

#[test]
fn a_name_may_start_like_a_comment() {
    for (text, edges) in [
        ("from,to,capacity / s,#1 pump,5 / #1 pump,t,4 / s,t,1", "s>#1 pump:5 #1 pump>t:4 s>t:1"),
        ("from,to,capacity / #1 pump,t,4 / s,t,1", "#1 pump>t:4 s>t:1"),
        ("#a t 4 / s #a 5", "#a>t:4 s>#a:5"),
        ("s %a 5 / %a %b 4 / %b t 3", "s>%a:5 %a>%b:4 %b>t:3"),
        ("from,to / #rust,#go / #go,#zig", "#rust>#go:1 #go>#zig:1"),
        ("id,from,to,capacity / #1,s,a,5 / #2,a,t,4", "s>a:5 a>t:4"),
    ] {
        assert_reads(&Reader::new(), text, edges, "read as an edge, though it starts like a comment");
    }
    for text in ["from,to,capacity / s,t,1 / #s,t,9", "s t 1 / #a t 9"] {
        assert_reads(&Reader::new(), text, "s>t:1", "skipped as a comment, though it looks like an edge");
    }
    assert_reads(
        &Reader::new(),
        "#from,to,capacity / s,t,1 / # old, and, unused / #to do, soon, maybe",
        "s>t:1",
        "",
    );
}

#[test]
fn names_that_differ_in_a_number_are_the_ends() {
    let unit = Reader::new().unit(true);
    for (text, edges) in [
        ("name,bus0,bus1 / 1,1,2 / 2,1,x3 / 3,x3,2", "1>2:1 1>x3:1 x3>2:1"),
        ("name,bus0,bus1 / L1,a,b / L2,b,c", "a>b:1 b>c:1"),
        ("line,operator,stop_1,stop_2 / 7,BVG,a,b / 8,BVG,b,c", "a>b:1 b>c:1"),
        ("name1,lat1,name2,lat2 / a,52.1,b,52.2 / b,52.2,c,52.3", "a>b:1 b>c:1"),
        ("name,bus1,bus0 / 1,b,a / 2,c,b", "a>b:1 b>c:1"),
        ("station1,station2 / a,b / b,c", "a>b:1 b>c:1"),
        ("ego,alter,wave1,wave2 / 1,2,0,1 / 2,3,1,1", "1>2:1 2>3:1"),
        ("node1a node2a / node2a node3a", "node1a>node2a:1 node2a>node3a:1"),
        ("host1 host2 / host3 host4", "host1>host2:1 host3>host4:1"),
        ("source_type,source_name,target_type,target_name / city,a,city,b", "a>b:1"),
    ] {
        assert_reads(&unit, text, edges, "");
    }
}

#[test]
fn uncertain_columns_are_refused_with_the_header() {
    let (plain, unit) = (Reader::new(), Reader::new().unit(true));
    for (reader, text) in [
        (&plain, "station1,station2,platform,time / 1,2,7,3 / 2,3,9,2"),
        (&plain, "from,to,voltage,length / 1,2,380,3 / 2,3,220,2"),
        (&plain, "from,to,status,length / 1,2,1,500"),
        (&plain, "from,to,flow,rating / 1,2,3,7"),
        (&plain, "from,to,flow,limit / 1,2,3,7"),
        (&plain, "from,to,weight,max_flow / 1,2,3,7"),
        (&plain, "from,to,route,distance / 1,2,7,3 / 2,3,9,2"),
        (&unit, "start_time,end_time,send_col,receive_col / 1,1,2,3 / 2,3,1,2 / 3,4,1,2"),
        (&unit, "begin,finish,caller,callee / 1,1,2,3 / 2,3,1,2 / 3,4,1,2"),
        (&unit, "from_date,to_date,caller,callee / 1,1,2,3 / 2,3,1,2"),
    ] {
        let message = assert_fails(reader, text, "`Reader::columns`");
        let mut names = text.split(" / ").next().unwrap().split(',');
        assert!(names.all(|name| message.contains(name)), "{message}");
    }
    assert_fails(&unit, "1,a,b / 2,b,c", "`Reader::columns`");
    assert_reads(
        &plain,
        "from,to,line,linecolor / 1,2,Red,#AA1100 / 2,3,M1,#001100",
        "1>2:1 2>3:1",
        "capacity 1",
    );
    assert_fails(&plain, "from,to,limit / 1,2,5 MW", "not a number");
}

#[test]
fn columns_go_by_name_or_number() {
    let text = "Lines / name,bus0,bus1,S nom / L,a,b,2.5";
    for columns in ["bus0,bus1,s nom", "2, BUS1, 4"] {
        assert_reads(&with_columns(columns), text, "a>b:2.5", r#""bus0" is read as the source"#);
    }
    assert_reads(&with_columns("j,i"), "# t i j / 9 1 2", "2>1:1", "the others are ignored");
    for (columns, text) in
        [("bus0,bus2", "name,bus0,bus1 / L,a,b"), ("2,bus0", "name,bus0 / a,b"), ("a,b", "a,b,b / 1,2,3")]
    {
        assert_fails(&with_columns(columns), text, "each name");
    }
}

#[test]
fn an_unknown_problem_line_is_quoted() {
    for (text, quoted) in [
        ("p cut 3 2 / a 1 2 5 / a 2 3 4", "p cut"),
        ("c NOIGEN / p flow 3 / a 1 2 5", "p flow"),
        ("p hyper 3 2 / 1 2 / 2 3", "p hyper"),
    ] {
        assert_fails(&Reader::new(), text, quoted);
        assert_fails(&Reader::new().unit(true), text, quoted);
    }
    assert_reads(&Reader::new(), "p q 3 2 / q r 1 5", "p>q:3 q>r:1", "");
}

#[test]
fn no_flow_passes_through_other_zones() {
    let text = "<FIRST THRU NODE> 4 / <NUMBER OF LINKS> 4 / 1 2 5 ; / 2 3 5 ; / 1 4 1 ; / 4 3 1 ;";
    let file = Reader::new().read(lines(text).as_bytes()).unwrap();
    let [s, zone, t] = ["1", "2", "3"].map(|name| file.node(name).unwrap());
    assert_eq!(file.zones, [s, zone, t]);
    let flow = file.graph_between(&[s, t]).max_flow(s, t, |edge| edge.weight().to_f64());
    assert_eq!(flow.unwrap().value(), 1.0);
    assert_eq!(Reader::new().read(lines(&text.replace("NODE> 4", "NODE> 1")).as_bytes()).unwrap().zones, []);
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

#[test]
fn unit_counts_the_edges_of_capacity_zero() {
    for text in [
        "ego,alter,tie / 1,2,0 / 2,3,1",
        "1 2 0.0 / 2 3 7",
        "p max 3 2 / a 1 2 0 / a 2 3 4",
        "%%MatrixMarket matrix coordinate real general / 3 3 2 / 1 2 0e0 / 2 3 1",
        "<NUMBER OF LINKS> 2 / 1 2 0 ; / 2 3 5 ;",
    ] {
        assert_reads(&Reader::new().unit(true), text, "1>2:1 2>3:1", "capacity 0; there are 1");
    }
}

#[test]
fn separators_and_quotes() {
    for text in ["a;1,b;1,5", "s,a;1,5 / a;1,t,4"] {
        assert_fails(&Reader::new(), text, "separator may be");
    }
    assert_reads(&Reader::new(), "from,to,capacity / a;1,b;1,5 / b;1,c;1,4", "a;1>b;1:5 b;1>c;1:4", "");
    assert_reads(&Reader::new(), "Doe, J;Roe, R;5", "Doe, J>Roe, R:5", "");
    assert_reads(&Reader::new(), r#"s," a"," 5" / "a ",t,4"#, "s> a:5 a >t:4", "look alike");
}

#[test]
fn valid_files_are_read() {
    let matrix = "%%MatrixMarket matrix coordinate real general / 3 3 2 / 1 2 1.250 / 2 3 4";
    for text in [matrix, "<NUMBER OF LINKS> 2 / 1 2 1.250 ; / 2 3 4 ;"] {
        assert_reads(&Reader::new(), text, "1>2:1.25 2>3:4", "");
    }
    assert_reads(&Reader::new(), "p edge 2 1 / d 2 L2 / v 1 0.5 0.5 / x SEED 7 / e 1 2", "1>2:1 2>1:1", "");
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(read(utf16("Москва,Тверь,2\n", bytes)), "Москва>Тверь:2");
        assert_eq!(read(utf16("一号\t上海\t2\n", bytes)), "一号>上海:2");
    }
    assert_eq!(read(b"M\xfcller,a,1\nNESTL\xc9\xae,a,2\n"), "Müller>a:1 NESTLÉ®>a:2");

    let gzip = |text: &str| {
        let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(text.as_bytes()).unwrap();
        packer.finish().unwrap()
    };
    assert_eq!(read([gzip("a b 1\n"), vec![0; 3], gzip("b c 2\n"), vec![0; 512]].concat()), "a>b:1 b>c:2");
    assert_refused([gzip("a b 1\n"), b"\0\0b c 2\n".to_vec()].concat(), 2, "damaged");
}

#[test]
fn names_are_matched_to_the_columns_below_them() {
    let from_r = r#""from" "to" "capacity" / "7" 1 2 10 / "2" 2 3 7 / "3" 1 3 5"#;
    for reader in [Reader::new(), with_columns("from,to,capacity")] {
        assert_fails(&reader, from_r, "a name for each column");
        assert_fails(&reader, "from to road length capacity lanes / 1 2 41 10 2", "a name for each column");
    }
    assert_reads(&with_columns("2,3,4"), from_r, "1>2:10 2>3:7 1>3:5", "column 2 is read as the source");
    for text in [
        "from to length (km) capacity lanes / 1 2 41 10 2",
        "# i j length capacity / 1 2 41 10",
        "toBus,fromBus,capacity / 2,1,10",
    ] {
        assert_reads(&Reader::new(), text, "1>2:10", "as the source");
    }
    for text in [
        "recipient,sender,n / 2,1,10",
        "country_dest,country_orig,migrants / 2,1,10",
        "route,stop,next_stop / 70,1,2 / 70,2,3",
        "from,to,capacity_cost,max_mw / 1,2,3,4",
    ] {
        assert_fails(&Reader::new(), text, "does not show");
    }
    assert_reads(&Reader::new().unit(true), "ego,alter,start,end / a,b,1,5 / b,c,2,6", "a>b:1 b>c:1", "");
    assert_reads(&Reader::new(), "from,to,type,oneway / a,b,road,no", "a>b:1 b>a:1", "");
}

#[test]
fn a_count_in_the_third_column_is_the_capacity() {
    for header in ["from,to,seats,distance", "origin,dest,trips,year", "from,to,daily_flights,price"] {
        assert_reads(&Reader::new(), &format!("{header} / a,b,180,2019"), "a>b:180", "as the capacity");
    }
    assert_reads(&Reader::new(), "from,to,weight,speed_limit / a,b,10,50", "a>b:10", "as the capacity");
    assert_fails(&Reader::new(), "from,to,seats,flights / a,b,180,3", "a capacity");
}

#[test]
fn the_number_of_a_line_is_no_capacity() {
    for text in ["station1,station2,line,time / 1,2,7,3 / 2,3,9,2", "from,to,Route / 1,2,7 / 2,3,9"] {
        assert_reads(&Reader::new(), text, "1>2:1 2>3:1", "capacity 1");
    }
    assert_reads(&Reader::new(), "from,to,line,line_weight / 1,2,7,3", "1>2:3", "line_weight");
}

#[test]
fn a_reverse_capacity_is_an_edge_back() {
    let text = "id,source,target,capacity,reverse_capacity / 1,a,b,5,3 / 2,b,c,4,-1";
    assert_reads(&Reader::new(), text, "a>b:5 b>a:3 b>c:4", "gives an edge back");
    assert_reads(&Reader::new().unit(true), text, "a>b:1 b>a:1 b>c:1", "gives an edge back");
    assert_reads(&with_columns("source,target,capacity"), text, "a>b:5 b>c:4", "the others are ignored");
    let text = "from,to,capacity,capacity_reverse,oneway / a,b,5,3,no / b,c,-1,4,yes";
    assert_reads(&Reader::new(), text, "a>b:5 b>a:3 c>b:4", "gives an edge back");
}

#[test]
fn numbered_rows_without_a_header_are_refused() {
    let text = "1,1,2,9 / 2,1,3,8 / 3,2,4,7 / 4,3,4,6";
    assert_fails(&Reader::new(), text, "`Reader::columns`");
    assert_fails(&Reader::new(), "1,1,2,10 / 2,2,3,4 / 4,1,3,2", "an id");
    assert_reads(&with_columns("2,3,4"), text, "1>2:9 1>3:8 2>4:7 3>4:6", "");
    assert_reads(&Reader::new(), "1 2 4 9 / 2 3 5 8 / 3 4 2 7 / 4 5 3 6", "1>2:4 2>3:5 3>4:2 4>5:3", "");
}
