#include "frontend/uniqueness/graph.h"

#include <unordered_set>

namespace m2c::uniqueness {

Vertex FlowGraph::vertex() {
  successors_.emplace_back();
  predecessors_.emplace_back();
  return Vertex(successors_.size() - 1);
}

Vertex FlowGraph::cause(const Cause& cause) {
  causes_.emplace(next(), cause);
  return vertex();
}

Vertex FlowGraph::marker(const Marker& marker) {
  markers_.emplace(next(), marker);
  return vertex();
}

void FlowGraph::implies(Vertex from, Vertex to) {
  if (from == to) return;
  successors_[from.index()].push_back(to);
  predecessors_[to.index()].push_back(from);
}

std::vector<Edge> FlowGraph::summarise(std::span<const Vertex> interface, Vertex first) const {
  const std::unordered_set<Vertex> members(interface.begin(), interface.end());
  // One cause or marker is enough to refuse a program, so the nearest stands for them all.
  const auto ends = [&](Vertex start, const Neighbours& neighbours) {
    std::vector<Vertex> found;
    std::vector<Vertex> queue{start};
    std::unordered_set<Vertex> seen{start};
    bool has_witness = false;
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const Vertex next : neighbours[queue[i].index()]) {
        if (!seen.insert(next).second) continue;
        if (is_cause_or_marker(next)) {
          if (!std::exchange(has_witness, true)) found.push_back(next);
        } else {
          (next < first || members.contains(next) ? found : queue).push_back(next);
        }
      }
    }
    return found;
  };

  std::vector<Edge> edges;
  for (const Vertex member : interface) {
    for (const Vertex to : ends(member, successors_)) edges.emplace_back(member, to);
    for (const Vertex from : ends(member, predecessors_)) {
      if (!members.contains(from)) edges.emplace_back(from, member);
    }
  }
  return edges;
}

Vertex FlowGraph::import(Vertex vertex, Span via) {
  if (const auto found = causes_.find(vertex); found != causes_.end()) {
    Cause copy = found->second;
    copy.via = via;
    return cause(copy);
  }
  const auto found = markers_.find(vertex);
  return found == markers_.end() ? vertex : marker({found->second.place, via});
}

std::vector<Violation> FlowGraph::violations(Vertex first) const {
  std::vector<Vertex> origin(successors_.size() - first.index());
  const auto origin_of = [&](Vertex it) -> Vertex& { return origin[it.index() - first.index()]; };
  std::vector<Vertex> queue;
  for (Vertex it = first; it < next(); it = Vertex(it.index() + 1)) {
    if (causes_.contains(it)) queue.push_back(origin_of(it) = it);
  }

  std::vector<Violation> found;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const Vertex reached = queue[i];
    if (const auto marker = markers_.find(reached); marker != markers_.end()) {
      found.push_back({causes_.at(origin_of(reached)), marker->second});
    }
    for (const Vertex to : successors_[reached.index()]) {
      if (origin_of(to).valid()) continue;
      origin_of(to) = origin_of(reached);
      queue.push_back(to);
    }
  }
  return found;
}

}  // namespace m2c::uniqueness
