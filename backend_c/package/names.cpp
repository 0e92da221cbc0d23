#include "backend_c/package/names.h"

#include <algorithm>
#include <cctype>

#include "backend_c/emit/c_text.h"
#include "frontend/support/placeholders.h"

namespace m2c::package {
namespace {

// Targets of make, meson and CMake, and the files of a package, in any case of letters.
constexpr std::string_view kBuildNames =
    "all benchmark build clean coverage dist distcheck help install m2 m2_runtime makefile package "
    "phony reconfigure test uninstall";
// A library's header must not hide one of the system's, nor its F_OK be the system's macro, nor
// its prefix be one that generated code uses. A library `m` would hide libm.
constexpr std::string_view kHeaderNames =
    "alloca assert complex ctype dirent endian errno fcntl features fenv float inttypes io limits "
    "locale malloc math memory poll pthread sched setjmp signal spawn stdarg stdbool stddef stdint "
    "stdio stdlib string strings time unistd wchar f r w x seek entry fn info m";

bool is_listed(std::string_view name, std::string_view list) {
  const std::vector<std::string_view> names = identifiers_in(list);
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string in_case(std::string_view text, int (*convert)(int)) {
  std::string result;
  for (const char c : text) result += static_cast<char>(convert(static_cast<unsigned char>(c)));
  return result;
}

bool is_identifier_part(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

}  // namespace

bool is_usable_name(std::string_view name, bool is_library) {
  const std::string lower = in_case(name, tolower);
  return emit::c_identifier(name) == name && !is_listed(lower, kBuildNames) &&
         !(is_library && is_listed(lower, kHeaderNames));
}

std::string usable_name(std::string_view text, bool is_library) {
  const std::string name = emit::c_identifier(text);
  return is_usable_name(name, is_library) ? name : name + "_m";
}

std::string with_prefix(std::string_view text, const std::string& name) {
  return fill_in(text, {{"miranda_", name + '_'}, {"MIRANDA_", in_case(name, toupper) + '_'}});
}

std::vector<std::string_view> identifiers_in(std::string_view code) {
  std::vector<std::string_view> words;
  for (std::size_t start = 0; start < code.size();) {
    std::size_t end = start;
    while (end < code.size() && is_identifier_part(code[end])) ++end;
    if (end > start) words.push_back(code.substr(start, end - start));
    start = end + 1;
  }
  return words;
}

}  // namespace m2c::package
