#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/stat.h>

#include <array>
#include <csignal>
#include <ctime>

#include "backend_c/toolchain/cache.h"
#include "backend_c/toolchain/digest.h"
#include "backend_c/toolchain/error.h"
#include "backend_c/toolchain/files.h"
#include "backend_c/toolchain/manifest.h"
#include "backend_c/toolchain/process.h"

namespace m2c::toolchain {
namespace {

class Toolchain : public testing::Test {
 protected:
  std::string store(Cache& cache, const Key& key, std::string_view content) {
    write_file(folder.file("draft.o"), content);
    return cache.store(key, folder.file("draft.o"));
  }

  ScratchFolder folder{temporary_folder()};
};

TEST(SplitWords, KeepsQuotedTextWholeAndExpandsNothing) {
  EXPECT_EQ(split_words("  cc\t-O2 "), (Words{"cc", "-O2"}));
  EXPECT_EQ(split_words(R"(-I"a b" c\ d '' '\')"), (Words{"-Ia b", "c d", "", "\\"}));
  EXPECT_EQ(split_words("$HOME *.c;ls"), (Words{"$HOME", "*.c;ls"}));
}

TEST(CacheKey, DependsOnWhereFieldsEnd) {
  EXPECT_EQ(Key("k").add("ab").add("c").text(), Key("k").add("ab").add("c").text());
  EXPECT_NE(Key("k").add("ab").add("c").text(), Key("k").add("a").add("bc").text());
  EXPECT_NE(Key("k").add(Words{"a"}).add(Words{}).text(),
            Key("k").add(Words{}).add(Words{"a"}).text());
}

TEST_F(Toolchain, ToolsReportTheirOutputAndEnding) {
  const std::array<Words, 3> commands{
      {{"sh", "-c", "echo out; echo err >&2"}, {"sh", "-c", "exit 3"}, {"sh", "-c", "kill -9 $$"}}};
  const std::vector<Outcome> outcomes = run_tools(commands, folder.path());
  EXPECT_TRUE(outcomes[0].succeeded());
  EXPECT_EQ(outcomes[0].output, "out\nerr\n");
  EXPECT_EQ(outcomes[1].status, 3);
  EXPECT_EQ(outcomes[2].signal, SIGKILL);
  EXPECT_THROW(run_tool({folder.file("absent")}, folder.path()), Error);
}

TEST_F(Toolchain, CacheFindsOnlyWhatIsIntact) {
  Cache cache(folder.file("cache"));
  const std::string path = store(cache, Key("one"), "content");
  EXPECT_EQ(cache.find(Key("one")), path);
  EXPECT_EQ(cache.find(Key("two")), std::nullopt);
  write_file(path, "contend");
  EXPECT_EQ(cache.find(Key("one")), std::nullopt);
}

TEST_F(Toolchain, CacheDropsWhatWasUsedLongestAgo) {
  constexpr std::size_t kEntry = 100'000;
  Cache cache(folder.file("cache"), 3 * kEntry);
  const auto store_aged = [&](char letter, std::time_t days) {
    const std::string path = store(cache, Key({&letter, 1}), std::string(kEntry, letter));
    const timespec then{std::time(nullptr) - days * 24 * 60 * 60, 0};
    utimensat(AT_FDCWD, path.c_str(), std::array{then, then}.data(), 0);
  };
  store_aged('a', 1);
  store_aged('b', 2);
  store_aged('c', 0);
  EXPECT_TRUE(cache.find(Key("a")));
  EXPECT_FALSE(cache.find(Key("b")));
  EXPECT_TRUE(cache.find(Key("c")));
}

TEST_F(Toolchain, ManifestHoldsWhileEveryLookGivesTheSameResult) {
  using Texts = std::map<std::string, std::string>;
  Cache cache(folder.file("cache"));
  const MemoryFiles files(Texts{{"a.m", "text"}});
  const RecordingReader recorder(files);
  EXPECT_EQ(recorder.read("a.m").bytes, "text");
  EXPECT_NE(recorder.read("b.m").error, "");
  const Key request("request");
  store_manifest(request, {store(cache, Key("exe"), "code"), "careful", recorder.inputs()}, cache);

  EXPECT_EQ(find_manifest(request, files, cache).value().warnings, "careful");
  EXPECT_FALSE(find_manifest(request, MemoryFiles(Texts{{"a.m", "next"}}), cache));
  EXPECT_FALSE(find_manifest(request, MemoryFiles(Texts{{"a.m", "text"}, {"b.m", ""}}), cache));
}

}  // namespace
}  // namespace m2c::toolchain
