// Times LEMON's network simplex or cost scaling on a DIMACS `p min` file, and prints "cost seconds".
// The clock starts once the file is read and its arcs are sorted, and so covers building the solver's graph.
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <limits>
#include <string>
#include <vector>

using Digraph = lemon::StaticDigraph;
struct Link { std::pair<int, int> ends; long lower, upper, cost; };
struct Problem { std::vector<long> supplies; std::vector<Link> links; };

static Problem read_dimacs(const char* path) {
  Problem problem;
  std::ifstream in(path);
  for (std::string kind; in >> kind; in.ignore(std::numeric_limits<std::streamsize>::max(), '\n')) {
    int number;
    Link link;
    if (kind == "p" && in >> kind >> number) problem.supplies.resize(number);
    else if (kind == "n" && in >> number) in >> problem.supplies[number - 1];
    else if (kind == "a" && in >> link.ends.first >> link.ends.second >> link.lower >> link.upper >> link.cost)
      problem.links.push_back(link);
  }
  auto by_tail = [](const Link& a, const Link& b) { return a.ends.first < b.ends.first; };
  std::stable_sort(problem.links.begin(), problem.links.end(), by_tail);
  return problem;
}

template <class Method> static int solve(const Problem& problem) {
  auto start = std::chrono::steady_clock::now();
  std::vector<std::pair<int, int>> ends;
  for (auto& link : problem.links) ends.emplace_back(link.ends.first - 1, link.ends.second - 1);
  Digraph graph;
  graph.build(problem.supplies.size(), ends.begin(), ends.end());
  Digraph::ArcMap<long> lower(graph), upper(graph), cost(graph);
  Digraph::NodeMap<long> supplies(graph);
  bool has_lower = false;
  for (Digraph::ArcIt arc(graph); arc != lemon::INVALID; ++arc) {
    const Link& link = problem.links[graph.index(arc)];
    lower[arc] = link.lower, upper[arc] = link.upper, cost[arc] = link.cost;
    has_lower |= link.lower != 0;
  }
  for (Digraph::NodeIt node(graph); node != lemon::INVALID; ++node) supplies[node] = problem.supplies[graph.index(node)];
  Method method(graph);
  if (has_lower) method.lowerMap(lower);
  if (method.upperMap(upper).costMap(cost).supplyMap(supplies).run() != Method::OPTIMAL) return 1;
  long total = method.totalCost();
  std::cout << total << ' ' << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
  return 0;
}

int main(int argc, char** argv) {
  if (argc != 4) { std::cerr << "usage: cost_peers simplex|scaling FILE LIMIT_SECONDS\n"; return 2; }
  Problem problem = read_dimacs(argv[2]);
  alarm(std::stoi(argv[3]));
  if (std::string(argv[1]) == "simplex") return solve<lemon::NetworkSimplex<Digraph, long>>(problem);
  return solve<lemon::CostScaling<Digraph, long>>(problem);
}
