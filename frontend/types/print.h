// Types in Miranda's notation, with the synonyms that the script used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <unordered_map>

#include "frontend/modules/resolved.h"
#include "frontend/types/type.h"

namespace m2c::types {

// Gives a variable the same name in every type that it prints.
class TypePrinter {
 public:
  // The text of a type can be exponentially long, so what follows `width` characters is `...`.
  TypePrinter(const resolved::Program& program, const TypeGraph& graph, std::size_t width = 4000)
      : program_(program), graph_(graph), width_(width) {}

  // Keeps the names that a specification gave to variables in `type` for them.
  void reserve_names(Type type);
  std::string operator()(Type type);

 private:
  enum class Place : std::uint8_t { Alone, Parameter, Argument };

  void reserve_names(Type type, std::size_t& budget);
  void write(Type type, Place place);
  void write_variable(Type type);

  const resolved::Program& program_;
  const TypeGraph& graph_;
  std::size_t width_;
  std::unordered_map<Type, std::uint32_t> stars_;
  std::set<std::uint32_t> taken_;
  std::uint32_t next_stars_ = 1;
  std::string text_;
};

[[nodiscard]] inline std::string print(const resolved::Program& program, const TypeGraph& graph,
                                       Type type) {
  return TypePrinter(program, graph)(type);
}

}  // namespace m2c::types
