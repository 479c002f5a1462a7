//! Files with costs.

use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::io::{CostColumn, Reader};

use super::{assert_fails, assert_reads, lines};

fn with_costs(column: &str) -> Reader {
    Reader::new().costs(if column.is_empty() { CostColumn::default() } else { column.parse().unwrap() })
}

#[test]
fn each_arc_gets_its_cost() {
    let tntp = "<NUMBER OF LINKS> 1 / 1 2 5 7 2.5 0.15 4 0 9 1 ;";
    for (reader, text, edges, costs) in [
        (with_costs(""), "from,to,cost,capacity,km / a,b,-2.5,5,9", "a>b:5", &[-2.5][..]),
        (with_costs(""), "from,to,cost / s,t,1", "s>t:inf", &[1.0]),
        (with_costs("").unit(true), "from,to,cost,co2 / s,t,1,3", "s>t:1", &[1.0]),
        (with_costs("weight"), "u v weight capacity / a b 7 5", "a>b:5", &[7.0]),
        (with_costs("Weight"), "from;to;weight / a;b;-1,5", "a>b:inf", &[-1.5]),
        (with_costs("3"), "a b -7", "a>b:inf", &[-7.0]),
        (
            with_costs("4").undirected(true),
            "a b 5 7 / b c 4 8",
            "a>b:5 b>c:4 b>a:5 c>b:4",
            &[7.0, 8.0, 7.0, 8.0],
        ),
        (
            with_costs("toll"),
            "<END OF METADATA> / ~\tInit node\tTerm node\tCapacity\tToll ($) / 1 2 5 3 ;",
            "1>2:5",
            &[3.0],
        ),
        (with_costs(""), tntp, "1>2:5", &[2.5]),
        (with_costs("toll"), tntp, "1>2:5", &[9.0]),
        (with_costs(""), "p sp 2 1 / a 1 2 7", "1>2:1", &[7.0]),
    ] {
        assert_reads(&reader, text, edges);
        let file = reader.read(lines(text).as_bytes()).unwrap();
        assert!(file.costs.iter().map(|cost| cost.to_f64()).eq(costs.iter().copied()), "{text}");
    }
}

#[test]
fn p_min_has_supplies_and_lower_bounds() {
    let text = "c two arcs / p min 3 2 / n 1 4 / n 3 -4 / a 1 2 1 5 -7 / a 2 3 0 6 8";
    assert_reads(&with_costs(""), text, "1>2:5 2>3:6");
    let file = with_costs("").read(lines(text).as_bytes()).unwrap();
    assert!(
        file.supplies
            .iter()
            .map(|supply| (supply.node.index(), supply.amount.to_i128()))
            .eq([(0, Some(4)), (2, Some(-4))])
    );
    assert!(
        file.lower_bounds.iter().chain(&file.costs).map(|number| number.to_f64()).eq([1.0, 0.0, -7.0, 8.0])
    );
    assert_fails(&Reader::new(), text, "`Reader::costs`");
    for (from, to, words) in [
        ("n 3 -4", "n 1 -4", "second supply"),
        (" 6 8", " 6", "LOWER UPPER COST"),
        ("-7", "-inf", "too large"),
        ("-7", "inf", "an infinite cost forbids the edge"),
    ] {
        assert_fails(&with_costs(""), &text.replace(from, to), words);
    }
}

#[test]
fn an_infinite_cost_forbids_its_edge() {
    let both_ways = "from,to,capacity,cost,oneway / a,b,5,inf,no / b,a,5,2,no";
    for (reader, text, edges, costs) in [
        (with_costs(""), "from,to,capacity,cost / a,x,1,-3 / b,x,2,Inf", "a>x:1 b>x:0", &[-3, 0][..]),
        (with_costs("").unit(true), "from,to,cost / a,x,3 / b,x,+Infinity", "a>x:1 b>x:0", &[3, 0]),
        (with_costs("").undirected(true), "from,to,capacity,cost / a,b,5,inf", "a>b:0 b>a:0", &[0, 0]),
        (with_costs(""), both_ways, "a>b:0 b>a:5", &[0, 2]),
        (with_costs(""), "p min 2 1 / a 1 2 -3 5 inf", "1>2:0", &[0]),
        (with_costs(""), "p sp 2 1 / a 1 2 inf", "1>2:0", &[0]),
        (with_costs(""), "<NUMBER OF LINKS> 1 / 1 2 5 7 inf 0.15 4 0 9 1 ;", "1>2:0", &[0]),
    ] {
        assert_reads(&reader, text, edges);
        let file = reader.read(lines(text).as_bytes()).unwrap();
        assert!(file.costs.iter().map(|cost| cost.to_i128().unwrap()).eq(costs.iter().copied()), "{text}");
        assert!(file.lower_bounds.iter().all(|lower| lower.to_i128() == Some(0)), "{text}");
    }
}

#[test]
fn uncertain_costs_are_refused() {
    let speeds = "<NUMBER OF LINKS> 1 / ~ init_node term_node capacity length free_flow_time b power speed critical_speed ; / \
                  1 2 5 7 2.5 0.15 4 50 30 ;";
    for (reader, text, words) in [
        (with_costs(""), "from,to,cost,co2 / s,t,1,0.25 / s,a,4,3", "`Reader::columns`"),
        (with_costs(""), "from,to,min,capacity,cost / s,t,2,5,3", "lower=NAME"),
        (with_costs("toll"), &speeds.replace("init_node term_node", "source target"), "a heading"),
        (with_costs(""), "from,to,flow,cost / s,t,1,3", "`Reader::columns`"),
        (with_costs(""), "from,to,length,time / s,t,1,9", "`Reader::costs`"),
        (with_costs(""), "from,to,weight / a,b,5", "`Reader::costs`"),
        (with_costs(""), "a b 5 7", "`Reader::costs`"),
        (with_costs("toll"), "from,to,cost / a,b,5", "no column for the cost"),
        (with_costs("toll"), speeds, "a heading with the column \"toll\""),
        (with_costs(""), "from,to,capacity,cost / a,b,5,7 / b,c,4,free", "the cost \"free\" is not a number"),
        (with_costs("4").undirected(true), "a b 5 -7", "negative cost"),
        (with_costs(""), "p max 2 1 / a 1 2 5", "no costs"),
    ] {
        assert_fails(&reader, text, words);
    }
}

#[test]
fn lower_bounds_have_a_column() {
    let named = with_costs("").columns("from,to,most,lower=least".parse().unwrap());
    for (reader, names) in
        [(with_costs(""), "lower_bound,capacity"), (with_costs(""), "lower,upper"), (named, "least,most")]
    {
        let file =
            reader.read(lines(&format!("from,to,{names},cost / s,t,0,5,1 / s,a,2,6,4")).as_bytes()).unwrap();
        assert_eq!(super::summary(&file), "s>t:5 s>a:6");
        assert!(file.lower_bounds.iter().map(|bound| bound.to_f64()).eq([0.0, 2.0]));
    }
}

#[test]
fn supplies_come_from_a_second_table() {
    let file = Reader::new().read("mill port 5\nport town 4\n".as_bytes()).unwrap();
    let read = |text: &str| {
        let supplies = Reader::new().read_supplies(lines(text).as_bytes(), &file)?;
        Ok(supplies.iter().map(|supply| (supply.node.index(), supply.amount.to_f64())).collect::<Vec<_>>())
    };
    for text in ["node,supply / mill,2.5 / town,-2.5", "Week 3 / Demand;Node;Supply / ;mill;2,5 / 3;town;0,5"]
    {
        assert_eq!(read(text), Ok(vec![(0, 2.5), (2, -2.5)]));
    }
    assert_eq!(read("node demand / town 4"), Ok(vec![(2, -4.0)]));
    assert!(matches!(read("node,supply / mil,1"), Err(Error::UnknownNode { .. })));
    for text in ["node,amount / mill,1", "node,supply / mill,1 / mill,2", "node,supply / mill,1,000"] {
        assert!(matches!(read(text), Err(Error::Parse { .. })), "{text}");
    }
}
