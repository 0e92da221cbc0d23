// Types with attributes. Each part of a type that may hold a cell has two:
//
//   shared   another reference to the value may exist. This follows the value forwards.
//   copied   the value will come to have several users. This runs backwards, to the place where
//            each function inside it was made, whose free variables are then shared.
//
// A declared type is unfolded into its fields, and its recursive uses lead back to it, so one
// attribute stands for all the cells of a list or a tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/types/typing.h"
#include "frontend/uniqueness/graph.h"

namespace m2c::uniqueness {

// Not valid for a type whose values hold no cell that a marker could name, such as `num`.
using ShapeId = Id<struct ShapeTag>;

struct Shape {
  enum class Kind : std::uint8_t {
    Data,      // `parts` are the element, the components, or the fields of every constructor.
    Function,  // `parts` are the parameter and the result.
    Variable,
    Untracked,  // Whatever is taken out of it is shared.
  };

  Kind kind{};
  Vertex shared;
  Vertex copied;
  std::vector<ShapeId> parts{};
  types::Type variable{};
};

// What a definition does with attributes, for each use to have its own copy of.
struct Summary {
  ShapeId shape;
  std::vector<Edge> edges;
};

class Shapes {
 public:
  using Arguments = std::unordered_map<types::Type, ShapeId>;

  Shapes(const resolved::Program& program, const types::Typing& typing, FlowGraph& graph);

  [[nodiscard]] const Shape& operator[](ShapeId id) const { return shapes_[id.index()]; }
  [[nodiscard]] bool is(ShapeId id, Shape::Kind kind) const {
    return id.valid() && (*this)[id].kind == kind;
  }
  // Where the constructor's fields start among the parts of its type.
  [[nodiscard]] std::size_t first_field(resolved::ConId con) const {
    return first_fields_[con.index()];
  }

  // With new attributes. It is not Untracked, nor are its parameters and result.
  ShapeId make(types::Type type);
  // A shared value of which nothing is known.
  ShapeId untracked(Span site);
  // A value passes from one place to another, at the text `site`.
  void flow(ShapeId from, ShapeId to, Span site);
  // The value goes to, or comes from, code that is not analysed and overwrites nothing.
  void give_away(ShapeId shape, const Cause& cause);
  void take_in(ShapeId shape, const Cause& cause);

  // `first` is the first vertex that was made for the definition.
  [[nodiscard]] Summary summarise(ShapeId shape, Vertex first) const;
  // The shape for a use at `site`. Causes and markers older than `first` are imported.
  ShapeId instantiate(const Summary& summary, const Arguments& arguments, Vertex first, Span site);
  // The same attributes at another type, for a recursive use.
  ShapeId specialise(ShapeId shape, const Arguments& arguments);

 private:
  // A declared type that is being unfolded, or that one being unfolded leads back to.
  struct Unfolding {
    resolved::TypeId name;
    std::vector<ShapeId> arguments;
    ShapeId shape;
  };
  struct Copying {
    const Arguments& arguments;
    bool new_attributes;
    std::unordered_map<ShapeId, ShapeId> shapes{};
    std::unordered_map<Vertex, Vertex> vertices{};
  };

  ShapeId add(Shape::Kind kind, std::vector<ShapeId> parts = {});
  ShapeId build(types::Type type, const Arguments& arguments, bool outermost);
  ShapeId unfold(const types::TypeNode& named, const Arguments& arguments, bool outermost);
  void flow(ShapeId from, ShapeId to, Span site, std::unordered_set<std::uint64_t>& seen);
  void expose(ShapeId shape, bool outgoing, const Cause& cause,
              std::unordered_set<std::uint64_t>& seen);
  ShapeId copy(ShapeId shape, Copying& copying);

  const resolved::Program& program_;
  const types::Typing& typing_;
  FlowGraph& graph_;
  std::deque<Shape> shapes_;
  std::vector<std::size_t> first_fields_;

  // Of the shape that is being made.
  std::size_t room_ = 0;
  std::vector<Unfolding> unfoldings_;
  std::vector<resolved::TypeId> opened_;  // Abstract types, which may represent one another.
  std::size_t oldest_reached_ = 0;
};

}  // namespace m2c::uniqueness
