//! Keeps a league table up to date, game by game, with a `DynamicBalance`.
//!
//! Each game is an edge from winner to loser. Balancing lifts losers above winners, so the strongest team has the lowest
//! potential. Potentials compare only within a strongly connected component, and an unbeaten team would be one of its
//! own. So every team starts with a small win and a small loss against an imagined opponent, as in `scores`.

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{DynamicBalance, Error};

type Team = &'static str;
type League = DynamicBalance<Team, (Team, Team)>;

/// The weight of a game against the imagined opponent. A real one weighs 1.
const IMAGINED_GAME: f64 = 0.02;

/// Winner and loser. The results are made up.
const GAMES: [(Team, Team); 12] = [
    ("Otters", "Herons"),
    ("Foxes", "Moles"),
    ("Herons", "Foxes"),
    ("Otters", "Foxes"),
    ("Herons", "Moles"),
    ("Moles", "Otters"),
    ("Foxes", "Voles"),
    ("Moles", "Voles"),
    ("Voles", "Moles"),
    ("Foxes", "Voles"),
    ("Otters", "Herons"),
    ("Herons", "Foxes"),
];

fn main() -> Result<(), Error> {
    let mut league = DiGraphMap::<Team, ()>::new()
        .balancer()
        .imbalance(1.05)
        .imagined_opponent(IMAGINED_GAME)
        .dynamic()?;
    let (mut teams, mut keys) = (Vec::new(), Vec::new());

    for (winner, loser) in GAMES {
        for team in [winner, loser] {
            if !teams.contains(&team) {
                league.insert_node(team)?;
                teams.push(team);
            }
        }
        keys.push(league.insert_edge(winner, loser, 1.0)?);
        println!("{:24}{}", format!("{winner} beat {loser}:"), table(&mut league, &mut teams)?);
    }

    // A result can be overturned, or struck out with `remove_edge`.
    for (key, game) in keys.into_iter().zip(GAMES) {
        if game == ("Otters", "Herons") {
            league.reverse_edge(key)?;
        }
    }
    println!(
        "\nThe Otters' wins over the Herons are overturned:\n{:24}{}",
        "",
        table(&mut league, &mut teams)?
    );
    Ok(())
}

/// The teams, the strongest first.
fn table(league: &mut League, teams: &mut [Team]) -> Result<String, Error> {
    league.rebalance()?;
    let potential = |team: Team| league.potential(team).expect("every team has been inserted");
    teams.sort_by(|a, b| potential(a).total_cmp(&potential(b)));
    Ok(teams.join(", "))
}
