#include "backend_c/emit/listing.h"

#include <fmt/core.h>

#include <utility>

#include "backend_c/emit/c_text.h"

namespace m2c::emit {
namespace {

constexpr std::size_t kFullLine = 90;

}  // namespace

std::string line_directive(const lifted::Tables& tables, core::SiteId site) {
  if (!site.valid() || tables.sites[site].line == 0) return "";
  return fmt::format("#line {} {}\n", tables.sites[site].line, c_string(tables.sites[site].file));
}

void Listing::move_to(core::SiteId site) {
  if (site.valid()) site_ = site;
}

void Listing::lines(const std::vector<std::string>& statements) {
  std::string text;
  for (const std::string& statement : statements) {
    if (!text.empty() && text.size() + statement.size() > kFullLine) line(std::exchange(text, {}));
    text += (text.empty() ? "" : " ") + statement;
  }
  if (!text.empty()) line(std::move(text));
}

void Listing::label(PlaceId place, const std::string& name) {
  lines_.push_back({name + ":;", depth_ - 1, site_, row_, place});
}

void Listing::open(const std::string& head) {
  line(head + " {");
  ++depth_;
}

void Listing::reopen(const std::string& head) {
  --depth_;
  open("} " + head);
}

void Listing::close() {
  --depth_;
  line("}");
}

std::string Listing::text(const std::function<bool(PlaceId)>& is_jumped_to) const {
  std::string result;
  for (const Line& next : lines_) {
    if (next.label.valid() && !is_jumped_to(next.label)) continue;
    if (tables_ != nullptr) result += line_directive(*tables_, next.site);
    result.append(2 * next.depth, ' ');
    result += next.text + '\n';
  }
  return result;
}

std::multimap<RowId, std::string> Listing::by_row() const {
  std::multimap<RowId, std::string> rows;
  for (const Line& next : lines_) {
    const std::size_t indent = next.depth == 0 ? 0 : 2 * (next.depth - 1);
    if (next.row.valid()) rows.emplace(next.row, std::string(indent, ' ') + next.text);
  }
  return rows;
}

}  // namespace m2c::emit
