// Adds statements to a routine, and converts operands between words and naked floats.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "backend_c/emit/routine.h"
#include "backend_c/emit/symbols.h"
#include "backend_c/gcode/gcode.h"

namespace m2c::emit {

// An entry of the simulated stack: a C local or a constant expression.
struct Operand {
  Fragment code;
  gcode::Kinds kinds;
  bool naked = false;
  LocalId local;                 // Valid if `code` is just this.
  std::optional<double> number;  // Of a literal.
  std::optional<Fragment> test;  // The condition that a boolean was made from.
};
using Operands = std::vector<Operand>;

class Builder {
 public:
  Builder(Routine& routine, Symbols& symbols)
      : routine_(routine), symbols_(symbols), block_(&routine.body) {}

  [[nodiscard]] Block& block() const { return *block_; }
  // Calls `build` to fill a block that the current one leads to.
  template <typename Build>
  void fill(Block& block, Build build) {
    Block* const outer = std::exchange(block_, &block);
    const std::size_t boxes = boxes_.size();
    build();
    boxes_.resize(boxes);
    block_ = outer;
  }
  // The row of the trace that the statements which follow come from.
  void set_row(RowId row) { row_ = row; }
  [[nodiscard]] RowId row() const { return row_; }
  // The site of the statements that follow.
  void set_site(gcode::SiteId site) { site_ = site; }
  [[nodiscard]] Fragment site_text() const { return symbols_.site(site_); }

  Operand fresh(const gcode::Slot& slot);
  Operand define(const gcode::Slot& slot, Fragment value);
  Operand define_test(const std::string& name, const Fragment& test);
  // Whether nothing has been added since the operand was defined.
  [[nodiscard]] bool is_latest(const Operand& operand) const;
  void perform(Fragment action);
  Operand invoke(const gcode::Slot& slot, Invoke invoke);
  // `shortcut` is a call that lacks its last argument, the address of the result.
  Operand try_or_invoke(const gcode::Slot& slot, const Fragment& shortcut, Invocation call);
  Operand evaluate(Operand operand, const gcode::Eval& eval);
  // Neighbouring cells are allocated together.
  void allocate(NewCell cell);
  // Must come before the block's exit is set.
  void settle();

  Fragment word(const Operand& operand);
  [[nodiscard]] static Fragment real(const Operand& operand);
  Fragment pass(const Operand& operand, bool naked) {
    return naked ? real(operand) : word(operand);
  }

  // A float that must be checked for overflow, unless another that is computed from it is.
  void owe_check(const Operand& number);
  void waive_check(const Operand& number) { take_check(number); }
  void check_now(const Operand& number);
  // Goes on only if `condition` holds. `check` is the statement that otherwise fails.
  void require(Fragment condition, Fragment check);

  // Between these two, whatever would collect or fail becomes a condition instead.
  void begin_attempt();
  Speculate end_attempt(const Operand& result);
  [[nodiscard]] bool is_attempting() const { return attempt_.has_value(); }
  void add(Speculate speculate);

 private:
  template <typename Node>
  void append(Node node) {
    block_->statements.push_back({std::move(node), site_, row_, false});
  }
  void place_cells();
  std::optional<gcode::SiteId> take_check(const Operand& number);
  Operand in_local(const Operand& operand);

  Routine& routine_;
  Symbols& symbols_;
  Block* block_;
  gcode::SiteId site_;
  RowId row_;
  RowId cells_row_;
  std::vector<NewCell> cells_;
  std::vector<std::pair<LocalId, gcode::SiteId>> unchecked_;
  std::vector<std::pair<LocalId, Fragment>> boxes_;  // The floats that this path has made words.
  std::optional<Speculate> attempt_;
};

}  // namespace m2c::emit
