// The lines of a C function: their indentation, their labels and their places in the script.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "backend_c/emit/routine.h"
#include "frontend/lift/lifted.h"

namespace m2c::emit {

// A #line directive with its newline, or nothing if the site has no line.
[[nodiscard]] std::string line_directive(const lifted::Tables& tables, core::SiteId site);

class Listing {
 public:
  // With `tables`, each line follows a #line directive.
  explicit Listing(const lifted::Tables* tables) : tables_(tables) {}

  // Later lines come from this site, if it is valid.
  void move_to(core::SiteId site);
  void line(std::string text) { lines_.push_back({std::move(text), depth_, site_, row_, {}}); }
  // Later lines come from this row of the trace.
  void move_to(RowId row) { row_ = row; }
  // Short statements that belong together, as many to a line as fit.
  void lines(const std::vector<std::string>& statements);
  void label(PlaceId place, const std::string& name);

  void open(const std::string& head);
  void reopen(const std::string& head);
  void close();

  [[nodiscard]] std::string text(const std::function<bool(PlaceId)>& is_jumped_to) const;
  // The statements that come from rows of the trace, indented as little as will do.
  [[nodiscard]] std::multimap<RowId, std::string> by_row() const;

 private:
  struct Line {
    std::string text;
    std::size_t depth = 0;
    core::SiteId site;
    RowId row;
    PlaceId label;
  };

  const lifted::Tables* tables_;
  std::vector<Line> lines_;
  std::size_t depth_ = 1;
  core::SiteId site_;
  RowId row_;
};

}  // namespace m2c::emit
