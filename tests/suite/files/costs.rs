//! Files with costs.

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
        (with_costs(""), "from,to,seats,price / a,b,5,7", "a>b:5", &[7.0]),
        (with_costs(""), "u v weight capacity / a b 7 5", "a>b:5", &[7.0]),
        (with_costs(""), "from,to,distance / a,b,7", "a>b:1", &[7.0]),
        (with_costs(""), "a,b,5,100 / b,c,4,250", "a>b:5 b>c:4", &[100.0, 250.0]),
        (with_costs("3"), "a b -7", "a>b:1", &[-7.0]),
        (with_costs("Weight"), "from;to;weight / a;b;-1,5", "a>b:1", &[-1.5]),
        (
            with_costs("").undirected(true),
            "a b 5 7 / b c 4 8",
            "a>b:5 b>c:4 b>a:5 c>b:4",
            &[7.0, 8.0, 7.0, 8.0],
        ),
        (with_costs(""), tntp, "1>2:5", &[2.5]),
        (with_costs("toll"), tntp, "1>2:5", &[9.0]),
        (with_costs(""), "p sp 2 1 / a 1 2 7", "1>2:1", &[7.0]),
    ] {
        assert_reads(&reader, text, edges, "");
        let file = reader.read(lines(text).as_bytes()).unwrap();
        assert!(file.costs.iter().map(|cost| cost.to_f64()).eq(costs.iter().copied()), "{text}");
    }
}

#[test]
fn p_min_has_supplies_and_lower_bounds() {
    let text = "c two arcs / p min 3 2 / n 1 4 / n 3 -4 / a 1 2 1 5 -7 / a 2 3 0 6 8";
    assert_reads(&with_costs(""), text, "1>2:5 2>3:6", "");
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
        ("-7", "inf", "too large"),
    ] {
        assert_fails(&with_costs(""), &text.replace(from, to), words);
    }
}

#[test]
fn uncertain_costs_are_refused() {
    for (reader, text, words) in [
        (with_costs(""), "from,to,capacity,length,duration / a,b,5,7,8", "the costs"),
        (with_costs(""), "from,to,weight / a,b,5", "the costs"),
        (with_costs(""), "from,to,capacity,min_capacity / a,b,5,1", "the costs"),
        (with_costs("toll"), "from,to,cost / a,b,5", "the costs"),
        (with_costs(""), "a b 5", "FROM TO CAPACITY COST"),
        (with_costs(""), "from,to,capacity,cost / a,b,5,7 / b,c,4,", "no cost"),
        (with_costs(""), "from,to,capacity,cost / a,b,5,7 / b,c,4,free", "the cost \"free\" is not a number"),
        (with_costs("").undirected(true), "a b 5 -7", "negative cost"),
        (with_costs(""), "p max 2 1 / a 1 2 5", "no costs"),
    ] {
        assert_fails(&reader, text, words);
    }
}
