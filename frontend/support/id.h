// Typed indices. Each kind of id is a type of its own, so one cannot stand in for another.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace m2c {

template <typename Tag>
class Id {
 public:
  // The default id names nothing.
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

  [[nodiscard]] constexpr std::uint32_t index() const { return index_; }
  [[nodiscard]] constexpr bool valid() const { return index_ != UINT32_MAX; }
  friend constexpr auto operator<=>(Id, Id) = default;

 private:
  std::uint32_t index_ = UINT32_MAX;
};

// A table that hands out the ids of its entries. Adding may move the entries.
template <typename Key, typename Value>
class IdTable {
 public:
  Key add(Value value) {
    entries_.push_back(std::move(value));
    return Key(entries_.size() - 1);
  }
  Value& operator[](Key key) { return entries_[key.index()]; }
  const Value& operator[](Key key) const { return entries_[key.index()]; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }

 private:
  std::vector<Value> entries_;
};

}  // namespace m2c

template <typename Tag>
struct std::hash<m2c::Id<Tag>> {
  std::size_t operator()(m2c::Id<Tag> id) const noexcept { return id.index(); }
};
