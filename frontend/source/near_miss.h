// Finding the name that a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace m2c {

// Is offered each name in scope, and keeps the closest. Of equally close names it keeps the first
// in alphabetical order, so the answer does not depend on the order of the offers.
class NearMiss {
 public:
  explicit NearMiss(std::string_view written) : written_(written) {}

  void offer(std::string_view candidate);
  // Nothing unless some name is close enough to be a likely slip.
  [[nodiscard]] const std::optional<std::string>& best() const { return best_; }

 private:
  std::string written_;
  std::optional<std::string> best_;
  std::size_t best_distance_ = 0;
};

}  // namespace m2c
