// The types that a program writes: its declarations and specifications.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/types/substitute.h"
#include "frontend/types/typing.h"

namespace m2c::types {

// Any member may throw TypeTooLarge.
class Declarations {
 public:
  Declarations(const resolved::Program& program, Typing& typing, Substituter& substituter);

  // Fills in the type's DeclaredType and the types of its constructors.
  void declare(resolved::TypeId id);
  Scheme specification(const resolved::Type& written);

  // These need the type to be declared.
  // The type that `showfoo` must have.
  Scheme show_function(resolved::TypeId id);
  // `type` as the implementation of the `abstract` types sees it.
  Type reveal(Type type, std::span<const resolved::TypeId> abstract);

 private:
  using Variables = std::map<std::uint32_t, Type>;  // By their stars.
  struct Revealing {
    std::span<const resolved::TypeId> abstract;
    std::unordered_map<Type, Type> done;
  };

  void declare_head(resolved::TypeId id);
  Variables parameters_of(resolved::TypeId id) const;
  Type variable(std::uint32_t stars);
  Type translate(const resolved::Type& written, Variables& variables);
  std::vector<Type> translate(const resolved::Types& written, Variables& variables);
  Type named(resolved::TypeId id, std::vector<Type> arguments);
  Type abbreviation(resolved::TypeId id, std::vector<Type> arguments, Type body);
  bool uses_all_parameters(const DeclaredType& declared);
  Type reveal(Type type, Revealing& revealing);

  const resolved::Program& program_;
  Typing& typing_;
  TypeGraph& graph_;
  Substituter& substituter_;
  std::vector<bool> has_head_;
  std::vector<bool> drops_parameter_;
  Marks seen_;
};

}  // namespace m2c::types
