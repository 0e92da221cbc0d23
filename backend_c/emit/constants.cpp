// Constants as C. Those that need a cell are `static const`, so that they can stay in flash.
#include <fmt/core.h>
#include <gmp.h>

#include <bit>
#include <utility>

#include "backend_c/emit/c_text.h"
#include "backend_c/emit/symbols.h"
#include "frontend/lift/print.h"
#include "frontend/support/overloaded.h"

namespace m2c::emit {
namespace {

// C99 promises string literals of 4095 characters.
constexpr std::size_t kLongestLiteral = 4000;
constexpr std::size_t kBytesInLine = 24;

struct Magnitude {
  std::size_t bits = 0;
  std::vector<std::uint64_t> limbs;  // Least significant first.
};

Magnitude magnitude_of(const std::string& decimal) {
  mpz_t number;
  mpz_init_set_str(number, decimal.c_str(), 10);
  Magnitude magnitude{mpz_sizeinbase(number, 2), {}};
  magnitude.limbs.resize((magnitude.bits + 63) / 64);
  mpz_export(magnitude.limbs.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, number);
  mpz_clear(number);
  return magnitude;
}

std::string bits_literal(std::uint64_t bits) { return fmt::format("UINT64_C({:#x})", bits); }

}  // namespace

Fragment Symbols::constant(gcode::ConstantId constant) {
  const Overloaded as_c{
      [&](core::Integer number) -> Fragment {
        if (number.value < -core::kNarrowLimit || number.value >= core::kNarrowLimit) {
          return integer(std::to_string(number.value), true);
        }
        return fmt::format("M2_INT({})", number.value);
      },
      [&](const core::BigInteger& number) {
        return integer(number.decimal, number.decimal == std::to_string(-core::kWideLimit));
      },
      [&](core::Float number) { return real(number.value); },
      [](core::Character character) -> Fragment { return c_character(character.code); },
      [&](const core::Text& literal) { return text(literal.characters); },
      [&](gcode::SiteId place) -> Fragment {
        if (!place.valid()) return "M2_UNIT";
        return compose("M2_OBJECT(&$)",
                       {data(fmt::format("site{}", place.index()), "const m2_site $",
                             compose("{M2_HEADER(m2_site_info), $}", {site(place)}))});
      },
      [&](const core::ForeignFunction& function) { return foreign(function); },
      [&](const lifted::Constructed& cell) { return constructed(constant, cell); },
      [&](gcode::FunctionId function) {
        const Fragment cell = data("closure_" + stems_[function.index()], "const m2_value $[]",
                                   compose("{M2_HEADER($)}", {info(function, 0)}));
        return with_uses(compose("M2_OBJECT($)", {cell}), function);
      },
  };
  return std::visit(as_c, program_.tables.constants[constant]);
}

std::size_t Symbols::number_of(const std::string& text) {
  return numbers_.emplace(text, numbers_.size()).first->second;
}

Fragment Symbols::integer(const std::string& decimal, bool may_be_immediate) {
  const Magnitude magnitude = magnitude_of(decimal);
  std::string words = fmt::format("{{M2_HEADER(m2_big_info), M2_LIMB_COUNT({}, {})",
                                  decimal.starts_with('-') ? -1 : 1, magnitude.bits);
  for (const std::uint64_t limb : magnitude.limbs)
    words += ",\n  M2_BITS(" + bits_literal(limb) + ")";
  const Fragment cell =
      data(fmt::format("big{}", number_of(decimal)), "const m2_value $[]", words + "}");
  return may_be_immediate ? compose("M2_WIDE_INT(INT64_C($), $)", {decimal, cell})
                          : compose("M2_OBJECT($)", {cell});
}

Fragment Symbols::real(double number) {
  const std::string bits = bits_literal(std::bit_cast<std::uint64_t>(number));
  const Fragment cell = data(fmt::format("real{}", number_of(bits)), "const m2_value $[]",
                             fmt::format("{{M2_HEADER(m2_float_info), M2_BITS({})}}", bits));
  return compose("M2_FLOAT_CONSTANT($, $) $", {bits, cell, c_comment(fmt::format("{}", number))});
}

Fragment Symbols::text(const std::u32string& characters) {
  const std::string bytes = to_utf8(characters);
  const std::size_t number = number_of(bytes);
  Fragment value;
  if (bytes.size() <= kLongestLiteral) {
    value = "M2_TEXT(" + c_string(bytes) + ")";
  } else {
    std::string list = "{";
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      list += fmt::format("{}{},", i % kBytesInLine == 0 ? "\n  " : "",
                          static_cast<unsigned char>(bytes[i]));
    }
    value = compose("{M2_HEADER(m2_text_info), (const char *)$, $}",
                    {data(fmt::format("bytes{}", number), "const unsigned char $[]", list + "\n}"),
                     std::to_string(bytes.size())});
  }
  return compose("M2_OBJECT(&$)",
                 {data(fmt::format("text{}", number), "const m2_text $", std::move(value))});
}

Fragment Symbols::constructed(gcode::ConstantId id, const lifted::Constructed& cell) {
  const core::ConInfo& con = program_.tables.constructors[cell.con];
  if (cell.fields.empty()) return bare_constructor(program_.tables, cell.con);
  if (!cell_offsets_.contains(id)) {
    Fragments words{header(cell.con, 0)};
    for (const gcode::ConstantId field : cell.fields) words.push_back(constant(field));
    cell_offsets_[id] = cell_table_size_;
    symbols_[cell_table_].value +=
        compose("\n  /* $ */ $,", {std::to_string(cell_table_size_), join(words)});
    cell_table_size_ += words.size();
  }
  return compose("M2_CON($ + $, $)", {refer(cell_table_), std::to_string(cell_offsets_[id]),
                                      std::to_string(con.index)});
}

std::string bare_constructor(const lifted::Tables& tables, gcode::ConId con) {
  if (con == core::kFalse) return "M2_FALSE";
  if (con == core::kTrue) return "M2_TRUE";
  if (con == core::kNil) return "M2_NIL";
  if (con == core::kUnit) return "M2_UNIT";
  const core::ConInfo& info = tables.constructors[con];
  return fmt::format("M2_INT({}) {}", info.index, c_comment(c_identifier(info.name)));
}

}  // namespace m2c::emit
