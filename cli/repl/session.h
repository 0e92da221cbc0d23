// An interactive session, with mira's habits. Each expression is compiled with the current script
// into a program of its own, so nothing that it does can harm the session.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "backend_c/toolchain/cache.h"
#include "cli/options.h"
#include "cli/repl/current_script.h"

namespace m2c::cli {

class Session {
 public:
  explicit Session(const Options& options);

  void load_if_changed();
  // Throws as a subcommand does. The session can go on afterwards.
  void obey(std::string_view line);

  [[nodiscard]] bool has_ended() const { return ended_; }
  [[nodiscard]] std::vector<std::string> names_from(std::string_view start) const;

 private:
  // With the script for `%`, and the home folder for a leading `~`.
  [[nodiscard]] std::string expanded(std::string_view argument) const;

  [[nodiscard]] Options options_for(std::string_view expression) const;
  // If the quick tools fail, the usual ones take over.
  [[nodiscard]] toolchain::Manifest compile(Options options);
  // Compiles the expression, and makes it `$$`.
  [[nodiscard]] toolchain::Manifest prepare(std::string_view expression);
  // For the environment of an evaluation.
  [[nodiscard]] toolchain::Words settings() const;
  void evaluate(std::string_view expression);
  void evaluate_into(std::string_view expression, const std::string& path, bool appends);
  void print_type(std::string_view expression) const;

  void list_names() const;
  void describe_name(const std::string& name) const;
  void edit_definition(const std::string& name);

  void obey_slash(std::string_view name, const std::string& argument);
  void change_script(const std::string& name);
  void change_folder(const std::string& folder);
  void edit(const std::string& path, std::uint32_t line = 0);
  void run_shell(std::string_view command);

  Options options_;
  toolchain::Cache cache_;
  CurrentScript script_;
  std::vector<std::string> history_;  // What `$$` is, last, and the expressions that it uses.
  std::string editor_;
  std::string last_shell_command_;
  bool counting_ = false;
  bool ended_ = false;
};

}  // namespace m2c::cli
