// Types as lowering needs them: without synonyms, and equal exactly when their ids are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/support/id.h"
#include "frontend/types/typing.h"

namespace m2c::lowering {

using Shape = Id<struct ShapeTag>;
using ShapeList = std::vector<Shape>;

enum class ShapeKind : std::uint8_t {
  Unknown,  // A type variable, or a type that has no values.
  Num,
  Char,
  Function,  // Has no parts, since nothing looks inside a function.
  List,
  Tuple,
  Algebraic,
  Abstract,
  Parameter,  // Of the declaration that the shape is from.
};

struct ShapeInfo {
  ShapeKind kind = ShapeKind::Unknown;
  resolved::TypeId name{};  // Of an algebraic or abstract type.
  ShapeList parts{};
  std::size_t parameters = 0;  // One more than the index of the last Parameter in it.
  std::size_t size = 1;        // Nodes, if it were written out. Stops growing at kHuge.
  bool known = true;           // Whether it is free of Unknown.

  static constexpr std::size_t kHuge = 1'000'000;
};

class Shapes {
 public:
  // What some type variables stand for. The others are unknown.
  using Bindings = std::unordered_map<types::Type, Shape>;

  Shapes(const resolved::Program& source, const types::Typing& typing);

  // References stay valid.
  const ShapeInfo& operator[](Shape shape) const { return shapes_[shape.index()]; }

  Shape of(types::Type type) { return convert(type, closed_); }
  // Stops at a small size, below which the parts are unknown.
  Shape outline(types::Type type, const Bindings& bindings);

  // An algebraic or abstract type applied to its own parameters.
  Shape declared(resolved::TypeId type);
  // The fields of a constructor of `owner`, and the representation of an abstract `owner`.
  ShapeList fields(Shape owner, resolved::ConId con);
  Shape representation(Shape owner);
  [[nodiscard]] const std::vector<resolved::ConId>& constructors(Shape algebraic) const;
  // For the name of a function that is made for the shape.
  [[nodiscard]] std::string name(Shape shape) const;

  static constexpr Shape kUnknown{0};
  static constexpr Shape kNum{1};
  static constexpr Shape kChar{2};
  static constexpr Shape kText{3};

 private:
  Shape intern(ShapeKind kind, resolved::TypeId name = {}, ShapeList parts = {},
               std::size_t parameters = 0);
  Shape rebuild(const types::TypeNode& node, ShapeList parts);
  Shape convert(types::Type type, Bindings& seen);
  Shape outline(types::Type type, const Bindings& bindings, std::size_t& room);
  [[nodiscard]] Bindings arguments(Shape owner) const;

  const resolved::Program& source_;
  const types::Typing& typing_;
  std::deque<ShapeInfo> shapes_;
  std::map<std::tuple<ShapeKind, resolved::TypeId, ShapeList, std::size_t>, Shape> ids_;
  Bindings closed_;
};

}  // namespace m2c::lowering
