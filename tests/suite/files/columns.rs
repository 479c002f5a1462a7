//! Which rows of an edge list are edges, and which column is the capacity.

use petgraph_balanced_flow::io::Reader;

use super::{assert_fails, assert_reads, with_columns};

#[test]
fn the_header_decides_the_capacity() {
    for (text, edges, words) in [
        ("source,target,id,weight / a,b,101,3", "a>b:3", "\"weight\" as the capacity"),
        ("from,to,weight,maxCapacity / a,b,9,3", "a>b:3", "maxCapacity"),
        ("from,to,capacity_cost,Capacity (t/year) / a,b,9,3", "a>b:3", "t/year"),
        ("from,to,year,count / a,b,1999,3", "a>b:3", "as the capacity"),
        ("from,to,relation,Menge / a,b,pipe,3", "a>b:3", "as the capacity"),
        ("hero1,hero2,type,weight / a,b,ally,3 / b,c,foe,4", "a>b:3 b>c:4", "weight"),
        ("UID,From Bus,To Bus,Capacity,Target / 9,1,2,3,4", "1>2:3", "From Bus"),
        ("source_name,source_id,target_name,target_id / a,1,b,2", "1>2:1", "source_id"),
        ("line,bus0,bus1,capacity / 9,1,2,3", "1>2:3", "bus0"),
        ("Importer,Exporter,Value / b,a,3", "a>b:3", "Exporter"),
        ("# u v cost capacity (MW) / # --- / 1 2 9 3", "1>2:3", "capacity"),
        ("#,Bus A,Bus B,Capacity / 9,1,2,3", "1>2:3", "Bus A"),
        ("# from Oslo to / 1 2 3", "1>2:3", ""),
        ("0,1,2 / 0,2,5", "0>1:2 0>2:5", "pandas"),
        ("from to timestamp / 1 2 1700000000", "1>2:1", "capacity 1"),
        ("user1,user2,createdAt / 1,2,2024 / 2,3,2025", "1>2:1 2>3:1", "capacity 1"),
        ("source,target,relation / a,b,friend", "a>b:1", "capacity 1"),
        ("# source target time / 1 2 17", "1>2:1", "capacity 1"),
        ("% columns: id, from, to, capacity / 7,1,2,3", "1>2:3", "capacity"),
    ] {
        assert_reads(&Reader::new(), text, edges, words);
    }
    for (text, words) in [
        ("from,to,distance / a,b,5", "a capacity"),
        ("from,to,length,lanes / a,b,500,2", "a capacity"),
        ("from,to,winter_capacity,summer_capacity / a,b,1,5", "a capacity"),
        ("From,To,2019,2020 / a,b,1,5", "a capacity"),
        ("from,to,reactance,MW / a,b,0.1,5", "a capacity"),
        ("from,to,Capacity used (%) / a,b,50", "a capacity"),
        ("Target,Type,Weight / a,Directed,5", "the source and the target"),
        ("time,i,j / 20,1,2 / 40,2,3", "the source and the target"),
        ("1 2 1082040961 / 3 4 1082155839", "timestamp"),
        ("a -> b / b -> c", "no node"),
    ] {
        assert_fails(&Reader::new(), text, words);
    }
    assert_fails(&Reader::new().unit(true), "a binds b / b binds c", "no node");
    assert_fails(&Reader::new().unit(true), "V1 V2 / 1 7 8 / 2 7 9 / 3 8 9", "a name for each column");
    assert_reads(&with_columns("1,2,3"), "from,to,distance / a,b,5", "a>b:5", "");
    assert_reads(&Reader::new(), "1 2 1000000000 / 2 3 1500000000", "1>2:1000000000 2>3:1500000000", "");
}

#[test]
fn each_row_of_gephi_has_its_own_direction() {
    let header = "Source,Target,Type,Id,Label,timeset,Weight";
    assert_reads(&Reader::new(), &format!("{header} / a,b,Undirected,0,,,3"), "a>b:3 b>a:3", "undirected");
    let mixed = format!("{header} / a,b,Directed,0,,,3 / b,c,Undirected,1,,,2.5 / c,c,Undirected,2,,,1");
    assert_reads(&Reader::new(), &mixed, "a>b:3 b>c:2.5 c>c:1 c>b:2.5", "undirected");
    assert_reads(&with_columns("1,2"), &mixed, "a>b:1 b>c:1 c>c:1 c>b:1", "undirected");
    assert_reads(
        &Reader::new(),
        "from,to,type / a,b,undirected. / b,c,?",
        "a>b:1 b>c:1 b>a:1",
        "does not say so",
    );
    assert_reads(&Reader::new(), "from,to,bidirectional / a,b,yes / b,c,no", "a>b:1 b>c:1 b>a:1", "");
    assert_reads(
        &Reader::new(),
        "from,to,oneway / a,b,False / b,a,False / b,c,True",
        "a>b:1 b>a:1 b>c:1",
        "one arc",
    );
}

#[test]
fn the_dictionaries_of_networkx() {
    for (text, edges) in [
        ("1 2 {'capacity': 5}", "1>2:5"),
        ("1 2 {} / 2 3 {'color': 'red'}", "1>2:1 2>3:1"),
        ("1 2 {'weight': 9, 'capacity': np.float64(2.5)}", "1>2:2.5"),
        ("a,b,{'note': \"it's, 'weight': 1\", 'more': {'weight': 2}, 'weight': 3}", "a>b:3"),
        ("a\tb\t{\"capacity\": inf}", "a>b:inf"),
    ] {
        assert_reads(&Reader::new(), text, edges, "one arc");
    }
    assert_fails(&Reader::new(), "1 2 {'weight': 1} / 2 3 {'capacity': 5}", "has no capacity");
    assert_reads(&Reader::new().unit(true), "a b {} / b c {'capacity': 5, 'x': 1}", "a>b:1 b>c:1", "");
}

#[test]
fn a_row_of_types_or_units_is_skipped() {
    for units in ["int,int,MW", ",,m3/h", "-,-,t", "bus,bus,MVA", "int,int,float / ,,MW"] {
        let text = format!("from,to,capacity / {units} / 1,2,3");
        assert_reads(&Reader::new(), &text, "1>2:3", "units");
        assert_reads(&Reader::new().unit(true), &text, "1>2:1", "units");
    }
    assert_fails(&Reader::new(), "from,to,capacity / a,b,unknown / c,d,3", "not a number");
    assert_reads(&Reader::new(), "from,to / s,t / 1,2", "s>t:1 1>2:1", "");
}

#[test]
fn a_first_row_may_be_the_counts() {
    assert_reads(
        &Reader::new(),
        "3 2 / 1 2 / 1 3",
        "3>2:1 1>2:1 1>3:1",
        "counts of nodes and edges; `Reader::skip_rows`",
    );
    assert_reads(&Reader::new().skip_rows(1), "# n m / 3 2 / 1 2 / 1 3", "1>2:1 1>3:1", "");
    for counts in ["3 2", "3", "3 / 2", "3 2 1 3"] {
        assert_reads(&Reader::new(), &format!("{counts} / 1 2 5 / 2 3 4"), "1>2:5 2>3:4", "skipped");
    }
    assert_reads(&Reader::new(), "3 / 1 3 2 / 1 2 5 / 2 3 4", "1>3:2 1>2:5 2>3:4", "as row 2");
    assert_eq!(Reader::new().read("1 2\n2 3\n3 4\n".as_bytes()).unwrap().notes, [""; 0]);
    assert_fails(&Reader::new(), "1 2 / 2 3 5 / 3 4 5", "3 columns");
}

#[test]
fn a_matrix_is_no_edge_list() {
    for text in [
        "0,1,4 / 0,0,0 / 0,0,0",
        "0 5 / 3 0",
        ",a,b / a,0,1 / b,2,7",
        "node;x;y;z / x;;1,5; / y;;;2 / z;;;",
        "a b c / a 0 1 4 / b 0 0 2 / c 0 0 0",
        "A,B,C / 0,1,4 / 0,0,2 / 0,0,0",
        "0,1,2 / 0,1,4 / 0,0,2 / 0,0,0",
        "a,0,1,4 / b,0,0,2 / c,0,0,0",
        "3 / 0 1 4 / 0 0 2 / 0 0 0",
        "1 1 0 0 / 0 1 1 0 / 0 0 1 1 / 1 0 0 1",
        "1 1 0 0 1 1 / 0 1 1 0 0 0 / 0 0 1 1 1 0",
    ] {
        assert_fails(&Reader::new(), text, "matrix");
        assert_fails(&Reader::new().unit(true), text, "matrix");
    }
    assert_reads(&with_columns("1,2,3"), "0,1,4 / 0,0,0 / 0,0,0", "0>1:4 0>0:0 0>0:0", "");
    assert_reads(&Reader::new(), "source,target / 0,1 / 2,0", "0>1:1 2>0:1", "");
    assert_reads(&Reader::new(), "0 1 4 / 1 2 3 / 0 2 1", "0>1:4 1>2:3 0>2:1", "");
    assert_reads(&Reader::new(), "0 1 / 1 0", "0>1:1 1>0:1", "");
}

#[test]
fn what_the_first_release_of_sparsify_wrote_reads_whole() {
    assert_reads(
        &Reader::new(),
        "source,target,weight / %a,b,1 / b,%a,1.125",
        "%a>b:1 b>%a:1.125",
        "read as an edge",
    );
    assert_reads(&Reader::new(), "source,target,weight / a;b,c;d,1 / c;d,a;b,2", "a;b>c;d:1 c;d>a;b:2", "");
}
