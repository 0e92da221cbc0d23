#include "backend_c/emit/routine.h"

#include <algorithm>

namespace m2c::emit {

Fragment& Fragment::operator+=(const Fragment& more) {
  text += more.text;
  locals.insert(locals.end(), more.locals.begin(), more.locals.end());
  symbols.insert(symbols.end(), more.symbols.begin(), more.symbols.end());
  uses.insert(uses.end(), more.uses.begin(), more.uses.end());
  return *this;
}

Fragment compose(std::string_view pattern, const Fragments& parts) {
  Fragment result;
  std::size_t next = 0;
  for (const char c : pattern) {
    if (c == '$') {
      result += parts.at(next++);
    } else {
      result.text += c;
    }
  }
  return result;
}

Fragment join(const Fragments& parts, const char* separator) {
  Fragment result;
  for (const Fragment& part : parts) {
    if (&part != parts.data()) result.text += separator;
    result += part;
  }
  return result;
}

bool Live::has(LocalId local) const {
  return std::binary_search(locals.begin(), locals.end(), local);
}

Fragment Routine::read(LocalId local) const {
  Fragment fragment = locals[local].name;
  fragment.locals.push_back(local);
  return fragment;
}

}  // namespace m2c::emit
