#include "frontend/source/near_miss.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace m2c {
namespace {

constexpr std::size_t kLongestCompared = 64;

// Case and underscores set aside, so that `takeWhile` and `take_while` both find `takewhile`.
std::string folded(std::string_view name) {
  std::string result;
  for (const char c : name) {
    if (c != '_') result += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return result;
}

// The fewest insertions, deletions, substitutions and swaps of neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t substitution = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({substitution, previous[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row[b.size()];
}

}  // namespace

void NearMiss::offer(std::string_view candidate) {
  if (candidate == written_ || std::max(candidate.size(), written_.size()) > kLongestCompared) {
    return;
  }
  const std::string a = folded(written_);
  const std::string b = folded(candidate);
  const std::size_t allowed = std::min<std::size_t>(std::max(a.size(), b.size()) / 3, 2);
  if (a.size() > b.size() + allowed || b.size() > a.size() + allowed) return;
  const std::size_t distance = edit_distance(a, b);
  if (distance > allowed) return;
  if (!best_ || distance < best_distance_ || (distance == best_distance_ && candidate < *best_)) {
    best_ = candidate;
    best_distance_ = distance;
  }
}

}  // namespace m2c
