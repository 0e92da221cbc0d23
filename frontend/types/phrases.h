// How type errors name types.
#pragma once

#include <cstddef>
#include <string>

#include "frontend/modules/resolved.h"
#include "frontend/types/print.h"

namespace m2c::types {

// Names the types of one diagnostic.
class TypePhrases {
 public:
  TypePhrases(const resolved::Program& program, const TypeGraph& graph)
      : graph_(graph), print_(program, graph, kWidth) {}

  void reserve_names(Type type) { print_.reserve_names(type); }
  // "`[num]`"
  std::string exact(Type type) { return '`' + print_(type) + '`'; }
  // "a number", "text", "a list". Empty if plain words would not say all that there is to say.
  [[nodiscard]] std::string plain(Type type) const;

 private:
  static constexpr std::size_t kWidth = 200;

  const TypeGraph& graph_;
  TypePrinter print_;
};

}  // namespace m2c::types
