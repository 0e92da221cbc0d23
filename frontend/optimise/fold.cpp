#include "frontend/optimise/fold.h"

#include <cstdlib>
#include <optional>

namespace m2c::opt {

using namespace core;

namespace {

template <typename Kind>
const Kind* constant_of(const Expr& expr) {
  const auto* literal = expr.as<Literal>();
  return literal != nullptr ? std::get_if<Kind>(&literal->value) : nullptr;
}

// The number that an integer, a character or a constructor without fields is compared by.
std::optional<std::int64_t> ordinal(const Program& program, const Expr& expr) {
  if (const auto* integer = constant_of<Integer>(expr)) return integer->value;
  if (const auto* character = constant_of<Character>(expr)) return character->code;
  const auto* construct = expr.as<Construct>();
  if (construct == nullptr || !construct->fields.empty()) return std::nullopt;
  return program.constructors[construct->con].index;
}

Expr* integer_if_it_fits(Program& program, std::int64_t value) {
  return std::abs(value) < kWideLimit ? program.integer(value) : nullptr;
}

Expr* fold_unary(Program& program, Prim op, const Expr& operand) {
  if (const auto* integer = constant_of<Integer>(operand)) {
    if (op == Prim::Negate) return program.integer(-integer->value);
    if (op == Prim::IsInteger) return program.boolean(true);
    if (op == Prim::Entier) return program.integer(integer->value);
  } else if (const auto* number = constant_of<Float>(operand)) {
    if (op == Prim::Negate) return program.literal(Float{-number->value});
    if (op == Prim::IsInteger) return program.boolean(false);
  } else if (const auto* character = constant_of<Character>(operand)) {
    if (op == Prim::Code) return program.integer(character->code);
  }
  return nullptr;
}

Expr* fold_binary(Program& program, Prim op, std::int64_t a, std::int64_t b) {
  const auto floor_quotient = [&] { return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0); };
  switch (op) {
    case Prim::Add:
      return integer_if_it_fits(program, a + b);
    case Prim::Subtract:
      return integer_if_it_fits(program, a - b);
    case Prim::Multiply:
      return a == 0 || std::abs(b) < kWideLimit / std::abs(a) ? program.integer(a * b) : nullptr;
    case Prim::Div:
      return b != 0 ? program.integer(floor_quotient()) : nullptr;
    case Prim::Mod:
      return b != 0 ? program.integer(a - floor_quotient() * b) : nullptr;
    case Prim::Equal:
    case Prim::NumEqual:
    case Prim::WordEqual:
      return program.boolean(a == b);
    case Prim::Less:
    case Prim::NumLess:
    case Prim::WordLess:
      return program.boolean(a < b);
    case Prim::LessEqual:
    case Prim::NumLessEqual:
    case Prim::WordLessEqual:
      return program.boolean(a <= b);
    default:
      return nullptr;
  }
}

}  // namespace

Expr* fold(Program& program, const Primitive& primitive) {
  if (primitive.args.size() == 1) return fold_unary(program, primitive.op, *primitive.args[0]);
  if (primitive.args.size() != 2) return nullptr;
  const auto a = ordinal(program, *primitive.args[0]);
  const auto b = ordinal(program, *primitive.args[1]);
  return a && b ? fold_binary(program, primitive.op, *a, *b) : nullptr;
}

}  // namespace m2c::opt
