// Patterns in the few forms that matching tells apart. Lists, strings and tuples are constructors.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "frontend/core/core.h"
#include "frontend/lower/constructors.h"
#include "frontend/modules/resolved.h"

namespace m2c::lowering {

struct Test {
  enum class Kind : std::uint8_t {
    Any,
    Product,  // The sole constructor of its type, with fields. It is forced only for a part's sake.
    Choice,   // What an alternative of a Case can recognise.
    Repeat,   // A variable that the pattern has already bound.
    Literal,  // A large integer or a long string.
    Plus,     // n+k, whose one part is n.
  };

  Kind kind = Kind::Any;
  core::Pattern head{};  // Of a Product or a Choice.
  std::vector<const Test*> parts{};
  resolved::VarId name{};                     // Bound to the whole value, if valid.
  const resolved::Pattern* source = nullptr;  // Of the last three kinds.
  bool forces = false;                        // Whether matching evaluates the value.
  bool recycled = false;                      // Whether the named cell may be overwritten.
};

// Orders the heads of one type.
[[nodiscard]] std::int64_t head_key(const core::Pattern& head);

// Makes tests, and owns them.
class Tests {
 public:
  Tests(core::Program& program, Constructors& constructors, bool markers_erased)
      : program_(program), constructors_(constructors), markers_erased_(markers_erased) {}

  const Test* of(const resolved::Pattern& pattern) { return convert(pattern); }
  [[nodiscard]] const Test* wildcard() const { return &wildcard_; }

 private:
  Test* convert(const resolved::Pattern& pattern);
  Test* add(Test test) { return &tests_.emplace_back(std::move(test)); }
  Test* choice(core::Pattern head) {
    return add({.kind = Test::Kind::Choice, .head = head, .forces = true});
  }
  Test* constructor(core::ConId con, std::vector<const Test*> parts);
  Test* list(const std::vector<const Test*>& elements);
  Test* literal(const LiteralValue& value);
  std::vector<const Test*> all(const resolved::Patterns& patterns);

  core::Program& program_;
  Constructors& constructors_;
  bool markers_erased_;
  Test wildcard_;
  std::deque<Test> tests_;
};

}  // namespace m2c::lowering
