#include "frontend/lower/pattern_tests.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "frontend/lower/build.h"
#include "frontend/support/overloaded.h"

namespace m2c::lowering {
namespace {

// A longer string is compared as a whole, which evaluates just the same characters.
constexpr std::size_t kLongestSpelledString = 24;

}  // namespace

std::int64_t head_key(const core::Pattern& head) {
  return std::visit(Overloaded{
                        [](core::ConId con) -> std::int64_t { return con.index(); },
                        [](core::Integer n) -> std::int64_t { return n.value; },
                        [](core::Character c) -> std::int64_t { return c.code; },
                    },
                    head);
}

Test* Tests::convert(const resolved::Pattern& pattern) {
  const auto special = [&](Test::Kind kind, std::vector<const Test*> parts = {}) {
    return add({.kind = kind, .parts = std::move(parts), .source = &pattern, .forces = true});
  };
  return std::visit(
      Overloaded{
          [&](const resolved::InvalidPattern&) { return add({}); },
          [&](const resolved::BindPattern& bind) { return add({.name = bind.var}); },
          [&](const resolved::RepeatPattern&) { return special(Test::Kind::Repeat); },
          [&](const resolved::LiteralPattern& constant) {
            Test* spelled = literal(constant.value);
            return spelled != nullptr ? spelled : special(Test::Kind::Literal);
          },
          [&](const resolved::ConstructorPattern& applied) {
            return constructor(constructors_[applied.con], all(applied.fields));
          },
          [&](const resolved::ConsPattern& cons) {
            return constructor(core::kCons, {of(*cons.head), of(*cons.tail)});
          },
          [&](const resolved::ListPattern& items) { return list(all(items.elements)); },
          [&](const resolved::TuplePattern& tuple) {
            return constructor(constructors_.tuple(tuple.elements.size()), all(tuple.elements));
          },
          [&](const resolved::PlusPattern& plus) {
            return special(Test::Kind::Plus, {of(*plus.rest)});
          },
          [&](const resolved::MarkedPattern& marked) {
            Test* cell = convert(*marked.pattern);
            cell->name = marked.cell;
            cell->recycled = !markers_erased_;
            return cell;
          },
      },
      pattern.node);
}

Test* Tests::constructor(core::ConId con, std::vector<const Test*> parts) {
  const bool product = !parts.empty() && program_.is_sole_constructor(con);
  const bool forces = !product || std::any_of(parts.begin(), parts.end(),
                                              [](const Test* part) { return part->forces; });
  return add({.kind = product ? Test::Kind::Product : Test::Kind::Choice,
              .head = con,
              .parts = std::move(parts),
              .forces = forces});
}

Test* Tests::list(const std::vector<const Test*>& elements) {
  Test* rest = choice(core::kNil);
  for (auto element = elements.rbegin(); element != elements.rend(); ++element) {
    rest = constructor(core::kCons, {*element, rest});
  }
  return rest;
}

// Null if no Case can recognise the value.
Test* Tests::literal(const LiteralValue& value) {
  if (const auto* character = std::get_if<CharLiteral>(&value)) {
    return choice(core::Character{character->code});
  }
  if (const auto* string = std::get_if<StringLiteral>(&value)) {
    if (string->characters.size() > kLongestSpelledString) return nullptr;
    std::vector<const Test*> characters;
    for (const char32_t code : string->characters) {
      characters.push_back(choice(core::Character{code}));
    }
    return list(characters);
  }
  const core::Constant constant = integer_constant(std::get<IntegerLiteral>(value).decimal);
  const auto* small = std::get_if<core::Integer>(&constant);
  return small != nullptr && std::abs(small->value) < core::kNarrowLimit ? choice(*small) : nullptr;
}

std::vector<const Test*> Tests::all(const resolved::Patterns& patterns) {
  std::vector<const Test*> tests;
  tests.reserve(patterns.size());
  for (const resolved::Pattern* pattern : patterns) tests.push_back(of(*pattern));
  return tests;
}

}  // namespace m2c::lowering
