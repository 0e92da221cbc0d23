// Text, input and output.
#include <gtest/gtest.h>

#include "tests/unit/rts/machine.h"

namespace m2c::test {
namespace {

m2_value read_text(m2_ctx* ctx, m2_value* sp) { return m2_stdin(ctx, sp, M2_FALSE, nullptr); }

TEST(Input, IsReadOnlyWhenNeededAndAfterTheOutputSoFar) {
  Machine machine({.stress = true, .input = {"one\n", "two\n"}});
  EXPECT_EQ(machine.text(read_text), "?one\n?two\n?");
}

TEST(Input, ACharacterMaySpanReads) {
  Machine machine({.stress = true, .input = {"a\xf0\x9f", "\x98", "\x80z"}});
  EXPECT_EQ(machine.text(read_text), "?a??\U0001F600z?");
}

TEST(Input, WhatIsNotUtf8IsLatin1) {
  Machine machine({.input = {"caf\xe9 \xc0\xa0 \xe2"}});
  EXPECT_EQ(machine.text(read_text), "?caf\u00e9 \u00c0\u00a0 ?\u00e2");
}

TEST(Input, MayBeFarLongerThanTheHeap) {
  std::string text;
  while (text.size() < 100000) text += "\u20ac" + std::to_string(text.size());
  Machine machine({.heap = 8192, .input = {text}});
  std::string copy = machine.text(read_text);
  std::erase(copy, '?');
  EXPECT_TRUE(copy == text);
}

TEST(Output, AFailedWriteIsAnError) {
  Machine machine;
  machine.write_failure = "the disk is full";
  EXPECT_EQ(machine.text([](auto* ctx, auto* sp) { return make_string(ctx, sp, "lost"); }),
            "run-time error: cannot write to standard output: the disk is full");
  EXPECT_EQ(machine.status, M2_RUN_TIME_ERROR);
}

TEST(Errors, KeepTheOutputSoFarAndNameTheSite) {
  Machine machine;
  EXPECT_EQ("program error: no\n  in f (a.m:1)", machine.text([](m2_ctx* ctx, m2_value* sp) {
    static const m2_site kSite{M2_HEADER(m2_site_info), "f (a.m:1)"};
    m2_stdout(ctx, sp, M2_FALSE, make_string(ctx, sp, "so far"));
    return m2_error(ctx, sp, M2_OBJECT(&kSite), make_string(ctx, sp, "no"));
  }));
  EXPECT_EQ(machine.transcript, "so far");
  EXPECT_EQ(machine.status, M2_PROGRAM_ERROR);
}

TEST(Errors, AnEndlessMessageIsCutShort) {
  Machine machine;
  const std::string message = machine.text([](m2_ctx* ctx, m2_value* sp) {
    const m2_value cycle = make(ctx, sp, m2_cons_info, {M2_INT('x'), M2_NIL});
    m2_cell(cycle)[2] = cycle;
    return m2_error(ctx, sp, M2_UNIT, cycle);
  });
  EXPECT_EQ(message, "program error: " + std::string(184, 'x'));
}

}  // namespace
}  // namespace m2c::test
