// Strongly connected components, by Tarjan's algorithm.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace m2c {

// The successors of each node.
using Graph = std::vector<std::vector<std::size_t>>;

struct Component {
  std::vector<std::size_t> nodes;  // In the order that a depth-first search leaves them.
  bool cyclic = false;
};

// The components that `roots` reach, each after those that it reaches. Does not recurse.
inline std::vector<Component> components(const Graph& graph,
                                         const std::vector<std::size_t>& roots) {
  constexpr std::size_t kUnseen = 0;
  constexpr std::size_t kDone = SIZE_MAX;
  std::vector<std::size_t> number(graph.size(), kUnseen);
  std::vector<std::size_t> lowest(graph.size());
  std::vector<std::size_t> left;                          // Searched, but in no component yet.
  std::vector<std::pair<std::size_t, std::size_t>> path;  // Nodes, each with its next edge.
  std::vector<Component> found;
  std::size_t seen = 0;

  const auto enter = [&](std::size_t node) {
    number[node] = lowest[node] = ++seen;
    path.emplace_back(node, 0);
  };
  const auto leave = [&](std::size_t node) {
    left.push_back(node);
    if (lowest[node] != number[node]) return;
    auto first = left.end();
    while (first != left.begin() && number[*(first - 1)] >= number[node]) --first;
    Component component{{first, left.end()}, left.end() - first > 1};
    left.erase(first, left.end());
    component.cyclic |= std::count(graph[node].begin(), graph[node].end(), node) != 0;
    for (const std::size_t member : component.nodes) lowest[member] = kDone;
    found.push_back(std::move(component));
  };

  for (const std::size_t root : roots) {
    if (number[root] == kUnseen) enter(root);
    while (!path.empty()) {
      const auto [node, edge] = path.back();
      if (edge == graph[node].size()) {
        path.pop_back();
        leave(node);
      } else if (const std::size_t next = graph[node][edge]; number[next] == kUnseen) {
        enter(next);
      } else {
        lowest[node] = std::min(lowest[node], lowest[next]);
        ++path.back().second;
      }
    }
  }
  return found;
}

// The same for the whole graph.
inline std::vector<Component> components(const Graph& graph) {
  std::vector<std::size_t> all(graph.size());
  std::iota(all.begin(), all.end(), 0);
  return components(graph, all);
}

}  // namespace m2c
