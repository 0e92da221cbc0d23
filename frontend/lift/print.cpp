#include "frontend/lift/print.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/core/print.h"
#include "frontend/support/overloaded.h"

namespace m2c::lifted {
namespace {

std::string literal_text(const core::Constant& constant) {
  static const core::Program kNoSites;
  return core::print(kNoSites, constant);
}

class LiftedPrinter {
 public:
  explicit LiftedPrinter(const Program& program) : program_(program) {}

  std::string function(FunctionId id) {
    const Function& function = program_.functions[id];
    if (!function.type.empty()) text_ += name(id) + " :: " + function.type + "\n";
    text_ += name(id) + names(function.params) + " =\n";
    block(function.body);
    return std::exchange(text_, {});
  }

 private:
  // Indenting without bound would make the text quadratic in the depth of a program.
  static constexpr std::size_t kDeepestIndent = 60;

  [[nodiscard]] std::string name(FunctionId id) const {
    return print(program_.functions[id].name, id);
  }
  [[nodiscard]] std::string name(CafId id) const { return name(program_.cafs[id]); }
  [[nodiscard]] std::string name(VarId id) const {
    return fmt::format("{}.{}", program_.var_names[id].empty() ? "t" : program_.var_names[id],
                       id.index());
  }
  [[nodiscard]] std::string name(LabelId id) const {
    return fmt::format("{}.{}", program_.label_names[id], id.index());
  }
  [[nodiscard]] std::string name(ConId id) const { return program_.tables.constructors[id].name; }
  [[nodiscard]] std::string name(ConstantId id) const {
    const Constant& constant = program_.tables.constants[id];
    const auto* function = std::get_if<FunctionId>(&constant);
    return function != nullptr ? name(*function) : print(program_.tables, constant);
  }
  [[nodiscard]] std::string name(const Atom& atom) const {
    return std::visit([this](auto id) { return name(id); }, atom);
  }
  template <typename Name>
  [[nodiscard]] std::string names(const std::vector<Name>& all) const {
    std::string text;
    for (const Name& one : all) text += " " + name(one);
    return text;
  }

  [[nodiscard]] std::string describe(const Cell& cell) const {
    const Overloaded head{
        [&](ConId con) { return name(con); },
        [&](Closure closure) { return "closure " + name(closure.function); },
        [&](Suspension suspension) { return "suspend " + name(suspension.function); },
        [&](Selector selector) { return fmt::format("select {}", selector.field); },
    };
    return name(cell.var) + " = " + std::visit(head, cell.shape) + names(cell.fields);
  }
  [[nodiscard]] std::string describe(const Operation& operation) const {
    const Overloaded head{
        [](Evaluate) { return std::string("eval"); },
        [](Primitive primitive) { return std::string(core::info(primitive.op).name); },
        [&](Call call) { return name(call.function); },
        [](Apply) { return std::string("apply"); },
        [](Results) { return std::string("results"); },
        [](Recycle) { return std::string("recycle"); },
    };
    return std::visit(head, operation.action) + names(operation.args);
  }

  void line(const std::string& text) {
    text_.append(2 * std::min(depth_, kDeepestIndent), ' ');
    text_ += text + '\n';
  }

  void block(const Block& block) {
    ++depth_;
    const auto write_node = [this](const auto& node) { write(node); };
    for (const Step& step : block.steps) std::visit(write_node, step);
    std::visit(write_node, block.exit);
    --depth_;
  }

  void write(const Allocate& step) {
    for (const Cell& cell : step.cells)
      line((step.recursive ? "letrec " : "let ") + describe(cell));
  }
  void write(const Compute& step) { line(name(step.var) + " <- " + describe(step.operation)); }
  void write(const Unpack& step) {
    line(name(step.con) + names(step.fields) + " <- " + name(step.value));
  }
  void write(const Join& step) {
    for (const JoinPoint& point : step.points) {
      line((step.recursive ? "loop " : "join ") + name(point.label) + names(point.params) + " =");
      block(*point.body);
    }
  }
  void write(const Return& exit) { line(describe(exit.operation)); }
  void write(const Jump& exit) { line("jump " + name(exit.label) + names(exit.args)); }
  void write(const Switch& exit) {
    line("case " + name(exit.value) + " of");
    for (const Alternative& alternative : exit.alternatives) {
      line((alternative.pattern ? print(program_.tables, *alternative.pattern) : "_") + " ->");
      block(*alternative.body);
    }
  }

  const Program& program_;
  std::string text_;
  std::size_t depth_ = 0;
};

}  // namespace

std::string print(const Program& program) {
  std::string text;
  for (std::size_t i = 0; i < program.functions.size(); ++i) {
    text += (i == 0 ? "" : "\n") + print(program, FunctionId(i));
  }
  return text;
}

std::string print(const Program& program, FunctionId function) {
  return LiftedPrinter(program).function(function);
}

std::string print(const std::string& name, FunctionId function) {
  return fmt::format("{}#{}", name, function.index());
}

std::string print(const Tables& tables, const Constant& constant) {
  const Overloaded text{
      [&](const Constructed& cell) {
        const std::string& name = tables.constructors[cell.con].name;
        return cell.fields.empty() ? name : "(" + name + " ...)";
      },
      [](FunctionId function) { return print("", function); },
      [&](SiteId site) { return "<" + describe(tables, site) + ">"; },
      [](const auto& literal) { return literal_text(literal); },
  };
  return std::visit(text, constant);
}

std::string print(const Tables& tables, const core::Pattern& pattern) {
  const Overloaded text{
      [&](ConId con) { return tables.constructors[con].name; },
      [](auto literal) { return literal_text(literal); },
  };
  return std::visit(text, pattern);
}

std::string describe(const Tables& tables, SiteId site) {
  if (!site.valid()) return "";
  const core::Site& place = tables.sites[site];
  if (place.file.empty()) return place.definition;
  if (place.line == 0) return fmt::format("{} ({})", place.definition, place.file);
  return fmt::format("{} ({}:{})", place.definition, place.file, place.line);
}

}  // namespace m2c::lifted
