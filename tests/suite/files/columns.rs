//! Which column of an edge list has which role.

use petgraph_balanced_flow::io::{Columns, Reader};

use super::{assert_fails, assert_reads, with_columns};

#[test]
fn usual_names_give_roles_in_any_case_and_order() {
    for (text, edges) in [
        ("source,target,id,weight / a,b,101,3", "a>b:3"),
        ("weight,To,Capacity (t/year),FROM / 9,b,3,a", "a>b:3"),
        ("source_name,source_id,target_name,target_id / a,1,b,2", "1>2:1"),
        ("loser,winner,count / Bo,Ada,3 / Cy,Bo,2", "Ada>Bo:3 Bo>Cy:2"),
        ("event,city,surface,winner_id,loser_id / Open,Ayr,clay,1,2", "1>2:1"),
        ("source,target,flow / a,b,0.5", "a>b:0.5"),
        ("from,to,line,colour / 1,2,Red,#AA1100 / 2,3,M1,#001100", "1>2:1 2>3:1"),
        ("#,u,v,cap / 9,1,2,3", "1>2:3"),
        ("# FromNodeId\tToNodeId / 1\t2", "1>2:1"),
        ("% columns: id, to, from, capacity / 7,2,1,3", "1>2:3"),
        ("#to,from,capacity / 2,1,3", "1>2:3"),
        ("# from Oslo to Bergen / 1 2 3", "1>2:3"),
    ] {
        assert_reads(&Reader::new(), text, edges);
    }
}

#[test]
fn a_role_without_one_column_is_an_error_that_shows_the_header() {
    for text in [
        "left,right,winner / 1,2,right / 2,3,right / 1,3,right",
        "name1,name2,married / Ada,Bo,0 / Bo,Cy,1",
        "time,i,j / 20,1,2 / 40,2,3",
        "from,source,to / 1,2,3",
        "from,to,married / Ada,Bo,0",
        "from,to,distance / a,b,5",
        "from,to,cost / a,b,5",
        "from,to,limit / a,b,5 MW",
        "from,to,note / a,b, / b,c,x / c,d,$7",
        "from,to,year,count / a,b,1999,3",
        "From,To,2019,2020 / a,b,1,5",
        "from,to,capacity,upper / a,b,1,5",
        "source,target,capacity,reverse_capacity / a,b,5,3",
        "from,to,weight,winter_capacity / a,b,5,3",
        "from,to,lower,upper / a,b,1,5",
        "from,to,cap,reverse_cap / a,b,5,3",
        "from,to,limit / a,b,inf",
        "from,to,type / a,b,5",
        "from,to,is_directed / a,b,no",
    ] {
        let message = assert_fails(&Reader::new(), text, "`Reader::columns`");
        let mut names = text.split(" / ").next().unwrap().split(',');
        assert!(names.all(|name| message.contains(name)), "{message}");
    }
    assert_fails(&Reader::new().unit(true), "start,end,caller,callee / 1,1,2,3 / 2,3,1,2", "the source");
    assert_fails(&Reader::new(), "# city1 city2 distance / s t 5", "`Reader::columns`");
    assert_fails(&Reader::new(), "# source target time / 1 2 17", "`Reader::unit`");
}

#[test]
fn a_number_far_below_the_header_counts() {
    assert_fails(&Reader::new(), &format!("from,to,limit / {}c,d,5", "a,b, / ".repeat(1000)), "usual name");
}

#[test]
fn without_a_header_over_three_columns_need_an_option() {
    let text = "1,1,2,9 / 2,1,3,8";
    assert_fails(&Reader::new(), text, "`Reader::columns`");
    assert_reads(&Reader::new().unit(true), text, "1>1:1 2>1:1");
    assert_reads(&with_columns("2,3"), text, "1>2:1 1>3:1");
    assert_reads(&with_columns("3,2,4"), text, "2>1:9 3>1:8");
    assert_fails(&with_columns("2,9"), text, "lacks");
    assert_fails(&with_columns("a,b"), text, "no column");
}

#[test]
fn columns_go_by_name_or_number() {
    for columns in ["bus0,bus1,s nom", "2, BUS1, 4"] {
        assert_reads(&with_columns(columns), "Lines / name,bus0,bus1,S nom / L,a,b,2.5", "a>b:2.5");
    }
    assert_reads(&with_columns("2,3,4"), "name,bus0,bus1,S nom / L,a,b,2.5", "a>b:2.5");
    assert_reads(&with_columns("1,2,3"), "from,to,distance / a,b,5", "a>b:5");
    assert_reads(&with_columns("from,to"), "from,to,distance / a,b,5", "a>b:1");
    assert_reads(&with_columns("j,i"), "# t i j / 9 1 2", "2>1:1");
    assert_fails(&with_columns("bus0,bus2"), "name,bus0,bus1 / 1,2,3", "no column for the target");
    assert_fails(&with_columns("2,bus0"), "name,bus0 / 1,2", "no column");
    assert_fails(&with_columns("a,b"), "a,b,b / 1,2,3", "several columns");
    for columns in ["0,1", "1,1", "1,2,2", "1", "1,2,3,4", "a,a", "a,", "-1,2", "1,2,colour=3", "1,2,cost=2"]
    {
        assert!(columns.parse::<Columns>().is_err(), "{columns}");
    }
}

#[test]
fn each_row_may_have_its_own_direction() {
    let gephi = "Source,Target,Type,Id,Weight / a,b,Directed,0,3 / b,c,Undirected,1,2.5 / c,c,Undirected,2,1";
    assert_reads(&Reader::new(), gephi, "a>b:3 b>c:2.5 c>c:1 c>b:2.5");
    assert_reads(&with_columns("1,2"), gephi, "a>b:1 b>c:1 c>c:1 c>b:1");
    assert_reads(&with_columns("1,2,direction="), gephi, "a>b:1 b>c:1 c>c:1");
    assert_reads(&with_columns("1,2,direction=3"), "a,b,both / b,c,directed", "a>b:1 b>c:1 b>a:1");
    assert_reads(&Reader::new(), "from,to,bidirectional / a,b,1 / b,c,0", "a>b:1 b>c:1 b>a:1");
    assert_reads(&Reader::new(), "from,to,type,oneway / a,b,road,no", "a>b:1 b>a:1");
    assert_reads(&Reader::new(), "from,to,oneway / a,b,False / b,a,False / b,c,True", "a>b:1 b>a:1 b>c:1");
    assert_reads(
        &with_columns("from,to,direction=is_directed"),
        "from,to,is_directed / a,b,no",
        "a>b:1 b>a:1",
    );
    assert_fails(&Reader::new(), "from,to,oneway / a,b,-1", "unknown direction");
}

#[test]
fn the_keys_of_networkx_are_columns() {
    for (text, edges) in [
        ("1 2 {'capacity': 5}", "1>2:5"),
        ("1 2 {} / 2 3 {'color': 'red'}", "1>2:1 2>3:1"),
        ("1 2 {'weight': 9, 'capacity': np.float64(2.5)}", "1>2:2.5"),
        ("a,b,{'note': 'it, too', 'weight': 3}", "a>b:3"),
        ("a\tb\t{\"capacity\": inf}", "a>b:inf"),
    ] {
        assert_reads(&Reader::new(), text, edges);
    }
    assert_fails(&Reader::new(), "1 2 {'weight': 1} / 2 3 {'capacity': 5}", "missing");
    assert_fails(&Reader::new(), "1 2 {'length': 7}", "usual name");
}
