// What the front end refuses as too large. docs/limits.md states these for users.
#pragma once

#include <cstddef>

namespace m2c::limits {

inline constexpr std::size_t kFileBytes = std::size_t{16} << 20;
// Brackets, prefix operators and `where` clauses inside one another.
inline constexpr std::size_t kNesting = 2'000;
// The depth of a tree, to which each link of a chain such as `a ++ b ++ c` adds one. Every stage
// may recurse this deep.
inline constexpr std::size_t kTreeDepth = 50'000;
// Files that %include or %insert one another.
inline constexpr std::size_t kFileDepth = 200;
// What a program may gain by copying: tokens by %insert, nodes by %free and `a, b <- list`.
inline constexpr std::size_t kCopiedItems = 2'000'000;
// The distinct parts of one polymorphic type.
inline constexpr std::size_t kTypeParts = 50'000;
// The parts of all types together, beyond kTypePartsPerExpression for each expression.
inline constexpr std::size_t kAllTypeParts = 4'000'000;
inline constexpr std::size_t kTypePartsPerExpression = 32;

}  // namespace m2c::limits
