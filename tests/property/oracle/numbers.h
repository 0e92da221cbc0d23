// Miranda's `num`, with every integer a GMP integer. What has no result throws NoResult.
#pragma once

#include <string>

#include "tests/property/oracle/graph.h"

namespace m2c::oracle {

// From Prim::Add to Prim::Power.
[[nodiscard]] Number calculate(core::Prim op, const Number& a, const Number& b);
// Prim::Negate, Prim::Entier or Prim::Sqrt.
[[nodiscard]] Number calculate(core::Prim op, const Number& a);
// Negative, zero or positive.
[[nodiscard]] int compare_numbers(const Number& a, const Number& b);
[[nodiscard]] const mpz_class& whole(const Number& number);
[[nodiscard]] std::string numeral(const Number& number);

}  // namespace m2c::oracle
