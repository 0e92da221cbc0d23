#include "frontend/core/primitives.h"

#include <array>

namespace m2c::core {
namespace {

constexpr std::array kPrimitives{
#define M2C_ROW(id, name, type, arguments, symbol, trait) \
  PrimInfo{Prim::id, name, type, arguments, symbol, PrimTrait::trait},
    M2C_PRIMITIVES(M2C_ROW)
#undef M2C_ROW
};

}  // namespace

std::span<const PrimInfo> all_primitives() { return kPrimitives; }

const PrimInfo& info(Prim op) { return kPrimitives[static_cast<std::size_t>(op)]; }

}  // namespace m2c::core
