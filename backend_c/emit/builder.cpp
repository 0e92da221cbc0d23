#include "backend_c/emit/builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend_c/emit/c_text.h"

namespace m2c::emit {

using gcode::Kinds;

// An expression that is used twice is written twice, which must not go on doubling.
constexpr std::size_t kLongestInlined = 200;

// A local's name has one underscore and ends in a number, unlike any symbol, keyword or macro.
Operand Builder::fresh(const gcode::Slot& slot) {
  std::string name = c_identifier(slot.name);
  std::erase(name, '_');
  if (name.front() < 'a') name = "v" + name;
  const bool traced = !slot.naked && !slot.kinds.is(Kinds::kImmediate);
  const LocalId local = routine_.locals.add(
      {fmt::format("{}_{}", name, routine_.locals.size() + 1), slot.naked, traced});
  if (attempt_) attempt_->temporaries.push_back(local);
  return {routine_.read(local), slot.kinds, slot.naked, local, {}, {}};
}

Operand Builder::define(const gcode::Slot& slot, Fragment value) {
  // In an attempt the value is valid only after the conditions so far, so it stays an expression.
  if (attempt_) {
    const Operand inlined{compose("($)", {value}), slot.kinds, slot.naked, {}, {}, {}};
    return value.text.size() > kLongestInlined ? in_local(inlined) : inlined;
  }
  place_cells();
  Operand result = fresh(slot);
  append(Define{result.local, std::move(value)});
  return result;
}

Operand Builder::define_test(const std::string& name, const Fragment& test) {
  Operand result = define({name, Kinds::kImmediate, false}, compose("M2_BOOL($)", {test}));
  result.test = test;
  return result;
}

bool Builder::is_latest(const Operand& operand) const {
  const auto* last =
      block_->statements.empty() ? nullptr : std::get_if<Define>(&block_->statements.back().node);
  return last != nullptr && last->local == operand.local;
}

void Builder::perform(Fragment action) {
  place_cells();
  append(Perform{std::move(action)});
}

Operand Builder::invoke(const gcode::Slot& slot, Invoke invoke) {
  settle();
  Operand result = fresh(slot);
  invoke.result = result.local;
  append(std::move(invoke));
  return result;
}

Operand Builder::try_or_invoke(const gcode::Slot& slot, const Fragment& shortcut, Invocation call) {
  Operand result = fresh(slot);
  Fragment condition = compose("$, &$)", {shortcut, result.code.text});
  if (attempt_) {
    attempt_->conditions.push_back(std::move(condition));
    return result;
  }
  Invoke invoke;
  invoke.result = result.local;
  invoke.call = std::move(call);
  invoke.shortcut = std::move(condition);
  append(std::move(invoke));
  return result;
}

Operand Builder::in_local(const Operand& operand) {
  if (operand.local.valid()) return operand;
  const gcode::Slot slot{"", operand.kinds, operand.naked};
  if (!attempt_) return define(slot, operand.code);
  Operand copy = fresh(slot);
  attempt_->conditions.push_back(compose("($ = $, 1)", {copy.code.text, operand.code}));
  return copy;
}

// The value replaces the suspension in its local, so that a loop evaluates it only once.
Operand Builder::evaluate(Operand operand, const gcode::Eval& eval) {
  if (!operand.kinds.may_be(Kinds::kSuspended)) return operand;
  settle();
  operand = in_local(operand);
  operand.kinds = eval.kinds;
  Fragment condition = compose("m2_try_eval(&$)", {operand.code});
  if (attempt_) {
    attempt_->conditions.push_back(std::move(condition));
    return operand;
  }
  Invoke invoke;
  invoke.result = operand.local;
  invoke.call = {eval.once ? "m2_eval_once" : "m2_eval", {operand.code}, {}};
  invoke.shortcut = std::move(condition);
  invoke.in_place = true;
  append(std::move(invoke));
  return operand;
}

void Builder::allocate(NewCell cell) {
  cells_.push_back(std::move(cell));
  cells_row_ = row_;
}

void Builder::place_cells() {
  if (cells_.empty()) return;
  append(Allocate{std::exchange(cells_, {}), {}});
  block_->statements.back().row = cells_row_;
}

void Builder::settle() {
  while (!unchecked_.empty()) {
    Operand number;
    number.local = unchecked_.front().first;
    check_now(number);
  }
  place_cells();
}

// The boxing goes ahead of any cells that wait, since the float cannot depend on them.
Fragment Builder::word(const Operand& operand) {
  if (!operand.naked) return operand.code;
  for (const auto& [local, boxed] : boxes_) {
    if (local == operand.local) return boxed;
  }
  // A float that is not finite needs the slow path anyway, so its check can wait until there.
  Invocation slow{"m2_make_float", {operand.code}, {}};
  if (const std::optional<gcode::SiteId> site = take_check(operand)) {
    slow = {"m2_make_checked_float", {operand.code, symbols_.site(*site)}, {}};
  }
  const Operand boxed =
      try_or_invoke({"boxed", Kinds::kFloat, false}, compose("m2_try_make_float($", {operand.code}),
                    std::move(slow));
  if (!attempt_) boxes_.emplace_back(operand.local, boxed.code);
  return boxed.code;
}

Fragment Builder::real(const Operand& operand) {
  if (operand.naked) return operand.code;
  if (operand.number) return c_double(*operand.number);
  if (operand.kinds.is(Kinds::kImmediate))
    return compose("(double)m2_immediate_value($)", {operand.code});
  return compose(operand.kinds.is(Kinds::kFloat) ? "m2_float_value($)" : "m2_real($)",
                 {operand.code});
}

// An attempt owes nothing: a float that is not finite cannot be made a word without the heap.
void Builder::owe_check(const Operand& number) {
  if (!attempt_) unchecked_.emplace_back(number.local, site_);
}

std::optional<gcode::SiteId> Builder::take_check(const Operand& number) {
  const auto owed = std::find_if(unchecked_.begin(), unchecked_.end(),
                                 [&](const auto& entry) { return entry.first == number.local; });
  if (owed == unchecked_.end()) return std::nullopt;
  const gcode::SiteId site = owed->second;
  unchecked_.erase(owed);
  return site;
}

void Builder::check_now(const Operand& number) {
  if (const std::optional<gcode::SiteId> site = take_check(number)) {
    append(Perform{
        compose("m2_check_float(ctx, $, $)", {routine_.read(number.local), symbols_.site(*site)})});
  }
}

void Builder::require(Fragment condition, Fragment check) {
  if (attempt_) {
    attempt_->conditions.push_back(std::move(condition));
  } else {
    perform(std::move(check));
  }
}

void Builder::begin_attempt() {
  settle();
  attempt_.emplace();
}

Speculate Builder::end_attempt(const Operand& result) {
  Fragment value = word(result);
  Speculate speculate = std::move(attempt_.value());
  attempt_.reset();
  speculate.value = std::move(value);
  return speculate;
}

void Builder::add(Speculate speculate) { append(std::move(speculate)); }

}  // namespace m2c::emit
