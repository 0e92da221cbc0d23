// One visitor made of several lambdas, for std::visit.
#pragma once

namespace m2c {

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace m2c
