#include "frontend/optimise/demand.h"

#include <utility>

namespace m2c::opt {

namespace {

template <typename Combine>
Demand combine_fields(const Demand& a, const Demand& b, Combine combine) {
  Demand result = a.product.valid() ? a : b;
  result.only_returned = a.only_returned && b.only_returned;
  for (std::size_t i = 0; i < result.fields.size(); ++i) {
    result.fields[i] = combine(a.field(i), b.field(i));
  }
  return result;
}

}  // namespace

bool operator==(const Demand& a, const Demand& b) {
  return a.kind == b.kind && a.product == b.product && a.fields == b.fields &&
         a.only_returned == b.only_returned;
}

Demand Demand::field(std::size_t index) const {
  return index < fields.size() ? fields[index] : Demand();
}

Demand Demand::truncated(int depth) const {
  if (depth == 0) return {kind, {}, {}, only_returned};
  Demand result = *this;
  for (Demand& part : result.fields) part = part.truncated(depth - 1);
  return result;
}

Demand both(const Demand& a, const Demand& b) {
  if (a.kind != b.kind) return a.kind > b.kind ? a : b;
  return combine_fields(a, b, both);
}

Demand either(const Demand& a, const Demand& b) {
  if (a.kind != b.kind) return a.kind < b.kind ? a : b;
  return combine_fields(a, b, either);
}

Demand Demands::take(core::VarId var) {
  if (diverges) return Demand::any();
  auto entry = strict.extract(var);
  return entry ? std::move(entry.mapped()) : Demand();
}

void Demands::add(Demands other) {
  has_effect |= other.has_effect;
  diverges |= other.diverges;
  if (diverges) return strict.clear();
  if (strict.size() < other.strict.size()) std::swap(strict, other.strict);
  for (const auto& [var, demand] : other.strict) strict[var] = both(strict[var], demand);
}

void Demands::merge(Demands other) {
  has_effect |= other.has_effect;
  if (other.diverges) return;
  if (diverges) {
    diverges = false;
    strict = std::move(other.strict);
    return;
  }
  for (auto entry = strict.begin(); entry != strict.end();) {
    const auto found = other.strict.find(entry->first);
    if (found == other.strict.end()) {
      entry = strict.erase(entry);
    } else {
      entry->second = either(entry->second, found->second);
      ++entry;
    }
  }
}

}  // namespace m2c::opt
