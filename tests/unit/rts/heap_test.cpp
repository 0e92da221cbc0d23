// Evaluation and collection, driven by code written as the compiler would write it.
#include <gtest/gtest.h>

#include <array>
#include <random>

#include "tests/unit/rts/machine.h"

namespace m2c::test {
namespace {

constexpr std::size_t kKilobyte = 1024;

m2_value next_integer(m2_value n) { return M2_INT(m2_immediate_value(n) + 1); }

// upto a b = [a .. b]
m2_value enter_upto(m2_ctx* ctx, m2_value* sp, const m2_value* self);
constexpr m2_info kUpto = suspension_info(enter_upto, 2);
m2_value enter_upto(m2_ctx* ctx, m2_value* sp, const m2_value* self) {
  const m2_value from = self[1];
  if (from > self[2]) return M2_NIL;
  return make(ctx, sp, m2_cons_info, {from, make(ctx, sp, kUpto, {next_integer(from), self[2]})});
}
m2_value upto(m2_ctx* ctx, m2_value* sp, int last) {
  return make(ctx, sp, kUpto, {M2_INT(1), M2_INT(last)});
}

m2_value length(m2_ctx* ctx, m2_value* sp, m2_value list) {
  m2_value count = M2_INT(0);
  for (; (list = evaluate(ctx, sp, list)) != M2_NIL; list = M2_FIELD(list, 0, 1)) {
    count = next_integer(count);
  }
  return count;
}

m2_value hold_and_count(m2_ctx* ctx, m2_value* sp, int size) {
  sp[0] = upto(ctx, sp, size);
  length(ctx, sp + 1, sp[0]);
  return length(ctx, sp, sp[0]);
}

// Sums by recursion, with a young cell in each frame on the way down and on the way back.
m2_value sum_deeply(m2_ctx* ctx, m2_value* sp, m2_value list) {
  m2_check_c_stack(ctx);
  m2_check_g_stack(ctx, sp);
  sp[0] = evaluate(ctx, sp, list);
  if (sp[0] == M2_NIL) return M2_INT(0);
  const m2_value rest = sum_deeply(ctx, sp + 1, M2_FIELD(sp[0], 0, 1));
  sp[0] = make(ctx, sp, m2_pair_info, {M2_FIELD(sp[0], 0, 0), rest});
  length(ctx, sp + 1, upto(ctx, sp + 1, 2));
  return M2_FIELD(sp[0], 0, 0) + M2_FIELD(sp[0], 0, 1) - 1;
}

TEST(Heap, AStreamRunsInConstantSpace) {
  Machine machine({.heap = 8 * kKilobyte});
  EXPECT_EQ(
      machine.number([](auto* ctx, auto* sp) { return length(ctx, sp, upto(ctx, sp, 50000)); }),
      "50000");
}

TEST(Heap, LiveDataMayFillThreeFifthsOfIt) {
  Machine machine({.heap = 32 * kKilobyte});
  constexpr int kCells = 32 * kKilobyte * 3 / 5 / (4 * sizeof(m2_value));
  EXPECT_EQ(machine.number([](auto* ctx, auto* sp) { return hold_and_count(ctx, sp, kCells); }),
            std::to_string(kCells));
}

TEST(Heap, ExhaustionIsReportedAndSurvived) {
  Machine machine({.heap = 32 * kKilobyte});
  EXPECT_EQ(machine.number([](auto* ctx, auto* sp) { return hold_and_count(ctx, sp, 100000); }),
            "run-time error: heap exhausted");
  EXPECT_EQ(machine.status, M2_HEAP_EXHAUSTED);
  EXPECT_EQ(machine.number([](auto* ctx, auto* sp) { return hold_and_count(ctx, sp, 400); }),
            "400");
}

TEST(Stack, DeepFramesAreKeptUpToDate) {
  for (const bool stress : {false, true}) {
    Machine machine({.heap = 128 * kKilobyte, .stack = 1024 * kKilobyte, .stress = stress});
    EXPECT_EQ(machine.number(
                  [](auto* ctx, auto* sp) { return sum_deeply(ctx, sp, upto(ctx, sp, 1000)); }),
              "500500");
  }
}

TEST(Stack, OverflowIsReportedAndSurvived) {
  Machine machine({.stack = 32 * kKilobyte});
  const auto sum = [&](int last) {
    return machine.number(
        [&](auto* ctx, auto* sp) { return sum_deeply(ctx, sp, upto(ctx, sp, last)); });
  };
  EXPECT_EQ(sum(100000), "run-time error: stack exhausted");
  EXPECT_EQ(machine.status, M2_STACK_EXHAUSTED);
  EXPECT_EQ(sum(10), "55");
}

// countdown n = countdown (n - 1), as a suspension that returns the next.
m2_value enter_countdown(m2_ctx* ctx, m2_value* sp, const m2_value* self);
constexpr m2_info kCountdown = suspension_info(enter_countdown, 1);
m2_value enter_countdown(m2_ctx* ctx, m2_value* sp, const m2_value* self) {
  return self[1] == M2_INT(0) ? M2_INT(7) : make(ctx, sp, kCountdown, {self[1] - 2});
}

TEST(Evaluation, AChainOfSuspensionsTakesNoSpace) {
  Machine machine({.heap = 8 * kKilobyte, .stack = 16 * kKilobyte});
  EXPECT_EQ(machine.number(
                [](auto* ctx, auto* sp) { return make(ctx, sp, kCountdown, {M2_INT(50000)}); }),
            "7");
}

constexpr m2_info kFirst = {m2_select, nullptr, "first", 1, 0, M2_KIND_SELECTOR};
constexpr m2_info kSecond = {m2_select, nullptr, "second", 1, 1, M2_KIND_SELECTOR};

TEST(Evaluation, ASelectorThatNeedsItselfIsABlackHole) {
  Machine machine;
  EXPECT_EQ(machine.number([](m2_ctx* ctx, m2_value* sp) {
    const m2_value selector = make(ctx, sp, kFirst, {M2_UNIT});
    m2_cell(selector)[1] = selector;
    return selector;
  }),
            "run-time error: BLACK HOLE: a value depends on itself\n  in first");
}

// digits a b c = a * 100 + b * 10 + c; give_digits x = digits
m2_value enter_digits(m2_ctx* /*ctx*/, m2_value* sp, const m2_value* /*self*/) {
  return M2_INT(m2_immediate_value(sp[0]) * 100 + m2_immediate_value(sp[1]) * 10 +
                m2_immediate_value(sp[2]));
}
constexpr m2_info kDigits = {enter_digits, nullptr, nullptr, 1, 3, M2_KIND_FUNCTION};
m2_value enter_give_digits(m2_ctx* ctx, m2_value* sp, const m2_value* /*self*/) {
  return make(ctx, sp, kDigits, {M2_UNIT});
}
constexpr m2_info kGiveDigits = {enter_give_digits, nullptr, nullptr, 1, 1, M2_KIND_FUNCTION};

TEST(Evaluation, ArgumentsMayComeInAnyGroups) {
  Machine machine({.stress = true});
  for (const std::vector<int>& groups : {std::vector{4}, {1, 3}, {2, 2}, {3, 1}, {1, 1, 1, 1}}) {
    EXPECT_EQ("123", machine.number([&](m2_ctx* ctx, m2_value* sp) {
      m2_value function = make(ctx, sp, kGiveDigits, {M2_UNIT});
      int argument = 0;
      for (const int count : groups) {
        for (int i = 0; i < count; ++i) sp[i] = M2_INT(argument++);
        function = m2_apply(ctx, sp, function, static_cast<std::size_t>(count));
      }
      return function;
    }));
  }
}

// split [] = ([], [7]); split (x : xs) = (x : front, back) where (front, back) = split xs
m2_value enter_split(m2_ctx* ctx, m2_value* sp, const m2_value* self);
constexpr m2_info kSplit = suspension_info(enter_split, 1);
m2_value enter_split(m2_ctx* ctx, m2_value* sp, const m2_value* self) {
  const m2_value list = evaluate(ctx, sp, self[1]);
  if (list == M2_NIL) return make(ctx, sp, m2_pair_info, {M2_NIL, M2_INT(7)});
  const m2_value head = M2_FIELD(list, 0, 0);
  sp[0] = make(ctx, sp, kSplit, {M2_FIELD(list, 0, 1)});
  sp[1] = make(ctx, sp + 1, m2_cons_info, {head, make(ctx, sp + 1, kFirst, {sp[0]})});
  const m2_value back = make(ctx, sp + 2, kSecond, {sp[0]});
  return make(ctx, sp, m2_pair_info, {sp[1], back});
}

TEST(Heap, AnUnreadSelectorDoesNotKeepTheOtherField) {
  for (const bool stress : {false, true}) {
    Machine machine({.heap = 16 * kKilobyte, .stress = stress});
    EXPECT_EQ("7", machine.number([&](m2_ctx* ctx, m2_value* sp) {
      sp[1] = make(ctx, sp, kSplit, {upto(ctx, sp, stress ? 1000 : 30000)});
      sp[0] = M2_UNIT;
      sp[0] = make(ctx, sp + 2, kSecond, {sp[1]});
      length(ctx, sp + 1, make(ctx, sp + 1, kFirst, {sp[1]}));
      return sp[0];
    }));
  }
}

m2_value enter_long_list(m2_ctx* ctx, m2_value* sp, const m2_value* /*self*/) {
  return upto(ctx, sp, 20000);
}
constexpr m2_info kLongList = suspension_info(enter_long_list, 1);
constexpr std::array kCafs = {&kLongList};

TEST(Heap, ACafLivesOnlyWhileCodeMayUseIt) {
  const m2_uses uses{M2_HEADER(m2_uses_info), 0, 0};
  for (const bool used_later : {false, true}) {
    Machine machine(
        {.heap = 32 * kKilobyte, .program = {kCafs.data(), &uses, nullptr, 1, 1, 8, 16}});
    EXPECT_EQ(machine.number([&](m2_ctx* ctx, m2_value* sp) {
      sp[0] = used_later ? M2_OBJECT(&uses) : M2_UNIT;
      return length(ctx, sp + 1, ctx->cafs[0]);
    }),
              used_later ? "run-time error: heap exhausted" : "20000");
  }
}

m2_value enter_identity(m2_ctx* /*ctx*/, m2_value* /*sp*/, const m2_value* self) { return self[1]; }
m2_value enter_pair(m2_ctx* ctx, m2_value* sp, const m2_value* self) {
  return make(ctx, sp, m2_pair_info, {self[1], self[2]});
}
constexpr m2_info kIdentity = suspension_info(enter_identity, 1);
constexpr m2_info kLatePair = suspension_info(enter_pair, 2);

// The roots of a graph that changes at random, and a model of it outside the heap.
class RandomGraph {
 public:
  static constexpr std::size_t kRoots = 40;

  RandomGraph(m2_ctx* ctx, m2_value* roots) : ctx_(ctx), roots_(roots), sp_(roots + kRoots) {
    for (std::size_t i = 0; i < kRoots; ++i) {
      roots[i] = M2_INT(i);
      models_[i] = i;
    }
  }

  void change() {
    const std::size_t to = random_() % kRoots;
    const std::size_t a = random_() % kRoots;
    const std::size_t b = random_() % kRoots;
    const auto choice = random_() % 8;
    if (choice == 0) {
      set(to, M2_INT(b), b);
    } else if (choice == 1) {
      set(to, make(ctx_, sp_, kIdentity, {roots_[a]}), models_[a]);
    } else if (choice < 5 && models_[a] >= kRoots) {
      set(to, make(ctx_, sp_, b % 2 == 0 ? kFirst : kSecond, {roots_[a]}),
          pairs_[models_[a]][b % 2]);
    } else {
      pairs_.push_back({models_[a], models_[b]});
      set(to, make(ctx_, sp_, choice % 2 == 0 ? m2_pair_info : kLatePair, {roots_[a], roots_[b]}),
          pairs_.size() - 1);
    }
  }

  // Follows one path down from a root, and says whether it ends where the model does.
  bool agrees_with_model() {
    const std::size_t root = random_() % kRoots;
    m2_value value = evaluate(ctx_, sp_, roots_[root]);
    std::size_t model = models_[root];
    while (model >= kRoots && m2_is_immediate(value) == 0) {
      const std::size_t side = random_() % 2;
      value = evaluate(ctx_, sp_, M2_FIELD(value, 0, side));
      model = pairs_[model][side];
    }
    return value == M2_INT(model);
  }

 private:
  void set(std::size_t root, m2_value value, std::size_t model) {
    m2_check_g_stack(ctx_, roots_ + root);
    roots_[root] = value;
    models_[root] = model;
  }

  m2_ctx* ctx_;
  m2_value *roots_, *sp_;
  std::mt19937 random_{7};
  // A model below kRoots is that integer; any other is an index into pairs_.
  std::array<std::size_t, kRoots> models_{};
  std::vector<std::array<std::size_t, 2>> pairs_{kRoots};
};

TEST(Heap, ARandomGraphKeepsItsShape) {
  for (const bool stress : {false, true}) {
    Machine machine({.heap = 64 * kKilobyte, .stress = stress});
    EXPECT_EQ("0", machine.number([&](m2_ctx* ctx, m2_value* sp) {
      RandomGraph graph(ctx, sp);
      int faults = 0;
      for (int step = 0; step < (stress ? 3000 : 60000); ++step) {
        graph.change();
        if (step % 3 == 0 && !graph.agrees_with_model()) ++faults;
      }
      return M2_INT(faults);
    }));
  }
}

TEST(Comparison, TakesNoSpaceAlongAList) {
  Machine machine({.heap = 16 * kKilobyte, .stack = 16 * kKilobyte});
  EXPECT_EQ("-1", machine.number([](m2_ctx* ctx, m2_value* sp) {
    sp[0] = make(ctx, sp, m2_pair_info, {upto(ctx, sp, 20000), M2_INT(2)});
    const m2_value b = make(ctx, sp + 1, m2_pair_info, {upto(ctx, sp + 1, 20001), M2_INT(1)});
    return M2_INT(m2_compare_any(ctx, sp, sp[0], b, nullptr));
  }));
}

}  // namespace
}  // namespace m2c::test
