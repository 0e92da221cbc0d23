// What a program asks of an operating system, beyond its three streams and its arguments.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/lower/options.h"
#include "frontend/source/span.h"

namespace m2c {

namespace resolved {
struct Program;
}

enum class Service : std::uint8_t { Files, Environment, Commands };
inline constexpr Service kServices[] = {Service::Files, Service::Environment, Service::Commands};

[[nodiscard]] std::string_view name_of(Service service);

struct ServiceUse {
  Service service{};
  std::string name;  // Such as `read` or `Tofile`.
  Span span;
};

// Every use in a script's definitions that the entry reaches, whatever the optimiser makes of it.
[[nodiscard]] std::vector<ServiceUse> services_used(const resolved::Program& program, Entry entry);

}  // namespace m2c
