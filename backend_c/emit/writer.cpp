#include "backend_c/emit/writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "backend_c/emit/c_text.h"
#include "backend_c/emit/frame.h"
#include "backend_c/emit/listing.h"

namespace m2c::emit {
namespace {

// With more live values than this, saving them all on each side path would make the C quadratic.
constexpr std::size_t kMostLiveInLocals = 32;

std::string above_frame(std::size_t slots) {
  return slots == 0 ? "sp" : fmt::format("sp + {}", slots);
}

std::size_t words_of(const Statement& statement) {
  std::size_t words = 0;
  if (const auto* speculate = std::get_if<Speculate>(&statement.node)) {
    words = speculate->fallback.words.size();
  } else if (const auto* allocate = std::get_if<Allocate>(&statement.node)) {
    for (const NewCell& cell : allocate->cells) words += cell.words.size();
  }
  return statement.dead ? 0 : words;
}

// Every block ends in a jump or a return, so whatever comes last needs no braces.
class Writer {
 public:
  Writer(const Routine& routine, Symbols& symbols, const EmitOptions& options)
      : routine_(routine),
        symbols_(symbols),
        profiled_(options.profile),
        listing_(options.line_directives ? &symbols.tables() : nullptr),
        path_{Frame(routine), routine.stacks_checked, routine.stacks_checked},
        reached_(routine.places.size()),
        jumped_to_(routine.places.size()) {}

  WrittenRoutine run(const std::string& name) {
    listing_.move_to(routine_.site);
    if (profiled_) enter_cost_centre();
    find_reached(routine_.body);
    write(routine_.body, {});
    if (!has_returned_) listing_.line("return 0; /* Never reached, but C compilers expect it. */");
    const std::string code =
        listing_.text([&](PlaceId place) { return jumped_to_[place.index()]; });

    std::string params = "m2_ctx *ctx, m2_value *sp";
    std::vector<std::string> names{"ctx", "sp"};
    if (routine_.is_entry) {
      params += ", const m2_value *self";
      names.emplace_back("self");
    }
    for (const LocalId param : routine_.params) {
      params += ", " + declaration(param);
      names.push_back(routine_.locals[param].name);
    }
    const std::unordered_set<std::string_view> used = words_in(code);
    std::string preamble = used.contains("hp") ? "  m2_value *hp;\n" : "";
    for (const std::string& param : names) {
      if (!used.contains(param)) preamble += "  (void)" + param + ";\n";
    }
    written_.signature =
        fmt::format("{} {}({})", routine_.naked_result ? "double" : "m2_value", name, params);
    written_.body.text = "{\n" + preamble + code + "}\n";
    written_.rows = listing_.by_row();
    return std::move(written_);
  }

 private:
  struct Path {
    Frame frame;
    bool c_stack_checked = false;
    bool g_stack_checked = false;
  };

  // Library code is charged to whoever uses it.
  void enter_cost_centre() {
    listing_.line("m2_centre *m2_caller;");
    if (routine_.site.valid() && !symbols_.tables().sites[routine_.site].file.starts_with('<')) {
      listing_.line("m2_profile_enter(ctx, " + use(symbols_.site(routine_.site)) + ");");
    }
  }

  void find_reached(const Block& block) {
    if (const auto* jump = std::get_if<Goto>(&block.exit)) {
      if (reached_[jump->place.index()]) return;
      reached_[jump->place.index()] = true;
      find_reached(*routine_.places[jump->place].body);
    } else if (const auto* choice = std::get_if<Choose>(&block.exit)) {
      for (const Arm& arm : choice->arms) find_reached(*arm.body);
    }
  }

  [[nodiscard]] const std::string& name(LocalId local) const { return routine_.locals[local].name; }
  [[nodiscard]] std::string declaration(LocalId local) const {
    return (routine_.locals[local].naked ? "double " : "m2_value ") + name(local);
  }

  // Brings the fragment's locals up to date, and returns its text.
  const std::string& use(const Fragment& fragment) {
    for (const LocalId local : fragment.locals) reload(local);
    written_.body.symbols.insert(written_.body.symbols.end(), fragment.symbols.begin(),
                                 fragment.symbols.end());
    return fragment.text;
  }
  void use(const Fragments& fragments) {
    for (const Fragment& fragment : fragments) use(fragment);
  }
  void reload(LocalId local) {
    if (const auto statement = path_.frame.reload(local)) listing_.line(*statement);
  }

  // `next` is the place whose label will follow the block, if any.
  void write(const Block& block, PlaceId next) {
    std::vector<PlaceId> places;
    std::copy_if(block.places.rbegin(), block.places.rend(), std::back_inserter(places),
                 [&](PlaceId place) { return reached_[place.index()]; });
    for (const PlaceId place : places) declare_parameters(routine_.places[place]);
    const Path start{Frame(routine_), path_.c_stack_checked, path_.g_stack_checked};

    write(block.statements);
    listing_.move_to(block.exit_row);
    const auto follower = [&](std::size_t i) { return i < places.size() ? places[i] : next; };
    std::visit([&](const auto& exit) { write(exit, follower(0)); }, block.exit);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Place& place = routine_.places[places[i]];
      listing_.move_to(place.body->first_row);
      listing_.label(places[i], place.name);
      path_ = start;
      write(*place.body, follower(i + 1));
    }
  }

  void declare_parameters(const Place& place) {
    if (place.params == routine_.params) return;
    for (const LocalId param : place.params) {
      if (place.live.has(param)) listing_.line(declaration(param) + ";");
    }
  }

  void write(const std::vector<Statement>& statements) {
    for (std::size_t i = 0; i < statements.size(); ++i) {
      if (statements[i].dead) continue;
      listing_.move_to(statements[i].site);
      listing_.move_to(statements[i].row);
      rest_ = std::span(statements).subspan(i);
      std::visit([this](const auto& node) { write(node); }, statements[i].node);
    }
  }

  void write(const Define& define) {
    listing_.line(declaration(define.local) + " = " + use(define.value) + ";");
  }
  void write(const Perform& perform) { listing_.line(use(perform.action) + ";"); }

  // ---- Calls

  // Writes what goes before a call, and returns the size of the frame.
  std::size_t save(Frame::Flush& flush, const Live& live, const Fragments& stacked = {}) {
    if (!live.uses.empty()) {
      flush.before.push_back(
          fmt::format("sp[{}] = {};", flush.size++, use(symbols_.uses_cell(live.uses))));
    }
    listing_.lines(flush.before);
    stack(stacked, flush.size);
    return flush.size;
  }
  void stack(const Fragments& values, std::size_t first) {
    std::vector<std::string> stores;
    for (const Fragment& value : values) {
      stores.push_back(fmt::format("sp[{}] = {};", first + stores.size(), value.text));
    }
    listing_.lines(stores);
    written_.frame = std::max(written_.frame, first + values.size());
  }

  void park_if_many(const std::vector<LocalId>& live) {
    if (live.size() <= kMostLiveInLocals) return;
    const Frame::Flush flush = path_.frame.flush(live);
    listing_.lines(flush.before);
    written_.frame = std::max(written_.frame, flush.size);
  }

  void check_c_stack() {
    if (!std::exchange(path_.c_stack_checked, true)) listing_.line("m2_check_c_stack(ctx);");
  }

  void write(const Invoke& invoke) {
    const Invocation& call = invoke.call;
    use(call.function);
    use(call.args);
    use(call.stacked);
    path_.frame.forget(invoke.result);
    std::vector<LocalId> live = invoke.after.locals;
    const bool is_wanted = std::erase(live, invoke.result) != 0;
    const std::string& result = name(invoke.result);

    if (invoke.shortcut) {
      park_if_many(live);
      if (!invoke.in_place) listing_.line(declaration(invoke.result) + ";");
      listing_.open("if (!" + use(*invoke.shortcut) + ")");
    }
    Frame::Flush flush = invoke.shortcut ? path_.frame.flush_aside(live) : path_.frame.flush(live);
    const std::size_t size = save(flush, invoke.after, call.stacked);
    if (invoke.checks_c_stack) check_c_stack();
    if (invoke.checks_g_stack && size != 0 && !std::exchange(path_.g_stack_checked, true)) {
      listing_.line("m2_check_g_stack(ctx, sp);");
    }

    std::string text = call.function.text + "(ctx, " + above_frame(size);
    for (const Fragment& arg : call.args) text += ", " + arg.text;
    text += ")";
    if (invoke.unfinished) text = fmt::format("m2_finish(ctx, {}, {})", above_frame(size), text);
    if (is_wanted) {
      text = (invoke.shortcut ? result : declaration(invoke.result)) + " = " +
             compose(call.wrapper, {text}).text;
    }
    const bool resumes = profiled_ && call.function.text != "m2_count_call";
    if (resumes) listing_.line("m2_caller = m2_profile_centre();");
    listing_.line(text + ";");
    if (resumes) listing_.line("m2_profile_resume(ctx, m2_caller);");
    listing_.lines(flush.after);
    if (invoke.shortcut) listing_.close();
  }

  // ---- The heap

  // The words of the segment that starts here, which ends where something may collect.
  [[nodiscard]] std::pair<std::size_t, bool> segment() const {
    std::size_t words = 0;
    bool is_certain = false;
    for (const Statement& statement : rest_) {
      if (std::holds_alternative<Invoke>(statement.node)) break;
      words += words_of(statement);
      is_certain |= !statement.dead && std::holds_alternative<Allocate>(statement.node);
    }
    return {words, is_certain};
  }

  void check_heap(std::size_t words, const Live& live) {
    listing_.open(fmt::format("if (m2_heap_is_short(ctx, {}))", words));
    Frame::Flush flush = path_.frame.flush_aside(live.locals);
    listing_.line(fmt::format("m2_collect(ctx, {}, {});", above_frame(save(flush, live)), words));
    listing_.lines(flush.after);
    listing_.close();
    written_.allocation = std::max(written_.allocation, words);
  }

  // One check serves a whole segment. Says whether the current statement's words are now certain.
  bool reserve(const Live& live) {
    if (reserved_ == 0) {
      const auto [words, is_certain] = segment();
      if (!is_certain) return false;
      check_heap(words, live);
      reserved_ = words;
    }
    reserved_ -= words_of(rest_.front());
    return true;
  }

  void build(std::span<const NewCell> cells, bool declares) {
    listing_.line(fmt::format("hp = m2_take(ctx, {});", words_of(rest_.front())));
    std::size_t offset = 0;
    for (const NewCell& cell : cells) {
      const std::string address = offset == 0 ? "hp" : fmt::format("hp + {}", offset);
      listing_.line((declares ? declaration(cell.local) : name(cell.local)) + " = " +
                    compose(cell.pointer, {address}).text + ";");
      offset += cell.words.size();
    }
    offset = 0;
    for (const NewCell& cell : cells) {
      std::vector<std::string> stores;
      for (const Fragment& word : cell.words) {
        stores.push_back(fmt::format("hp[{}] = {};", offset++, use(word)));
      }
      listing_.lines(stores);
    }
  }

  void write(const Allocate& allocate) {
    park_if_many(allocate.before.locals);
    reserve(allocate.before);
    build(allocate.cells, true);
  }

  void write(const Speculate& speculate) {
    const NewCell& cell = speculate.fallback;
    park_if_many(speculate.before.locals);
    const bool is_reserved = reserve(speculate.before);
    use(speculate.conditions);
    use(speculate.value);
    use(cell.words);
    for (const LocalId local : speculate.temporaries) listing_.line(declaration(local) + ";");
    listing_.line(declaration(cell.local) + ";");
    listing_.open("if (" + join(speculate.conditions, " && ").text + ")");
    listing_.line(name(cell.local) + " = " + speculate.value.text + ";");
    listing_.reopen("else");
    if (!is_reserved) check_heap(cell.words.size(), speculate.before);
    build({&cell, 1}, false);
    listing_.close();
  }

  // ---- Exits

  void write(const Return& exit, PlaceId /*next*/) {
    use(exit.stacked);
    use(exit.value);
    stack(exit.stacked, 0);
    if (exit.checks_c_stack) check_c_stack();
    listing_.line("return " + exit.value.text + ";");
    has_returned_ = true;
  }

  void write(const Goto& exit, PlaceId next) {
    const Place& place = routine_.places[exit.place];
    std::vector<std::pair<LocalId, Fragment>> moves;
    for (std::size_t i = 0; i < place.params.size(); ++i) {
      if (!place.live.has(place.params[i])) continue;
      if (use(exit.args[i]) != name(place.params[i]))
        moves.emplace_back(place.params[i], exit.args[i]);
    }
    for (const LocalId local : place.live.locals) {
      if (std::find(place.params.begin(), place.params.end(), local) == place.params.end())
        reload(local);
    }
    assign_together(std::move(moves));
    if (exit.place == next) return;
    jumped_to_[exit.place.index()] = true;
    listing_.line("goto " + place.name + ";");
  }

  // A parameter that a later argument still reads gets its value last, through a temporary.
  void assign_together(std::vector<std::pair<LocalId, Fragment>> moves) {
    std::vector<std::string> delayed;
    for (auto move = moves.begin(); move != moves.end(); ++move) {
      const LocalId param = move->first;
      const bool is_read_later = std::any_of(move + 1, moves.end(), [&](const auto& later) {
        return std::count(later.second.locals.begin(), later.second.locals.end(), param) != 0;
      });
      if (is_read_later) {
        const std::string suffix = fmt::format("_next{}", ++temporaries_);
        listing_.line(declaration(param) + suffix + " = " + move->second.text + ";");
        delayed.push_back(name(param) + " = " + name(param) + suffix + ";");
      } else {
        listing_.line(name(param) + " = " + move->second.text + ";");
      }
    }
    listing_.lines(delayed);
  }

  void write(const Choose& exit, PlaceId next) {
    const std::span<const Arm> tested(exit.arms.data(), exit.arms.size() - 1);
    if (exit.selector) listing_.open("switch (" + use(*exit.selector) + ")");
    for (const Arm& arm : tested) {
      listing_.move_to(arm.body->first_row);
      listing_.open(exit.selector ? "case " + arm.test.text + ":" : "if (" + use(arm.test) + ")");
      const Path fork = path_;
      write(*arm.body, {});
      path_ = fork;
      listing_.close();
    }
    if (exit.selector) listing_.close();
    write(*exit.arms.back().body, next);
  }

  const Routine& routine_;
  Symbols& symbols_;
  bool profiled_;
  Listing listing_;
  Path path_;
  std::vector<bool> reached_;
  std::vector<bool> jumped_to_;
  std::span<const Statement> rest_;  // The current statement, and those after it in its block.
  std::size_t reserved_ = 0;         // Words that a heap check has made sure of.
  std::size_t temporaries_ = 0;
  bool has_returned_ = false;
  WrittenRoutine written_;
};

}  // namespace

WrittenRoutine write_routine(const Routine& routine, const std::string& name, Symbols& symbols,
                             const EmitOptions& options) {
  return Writer(routine, symbols, options).run(name);
}

}  // namespace m2c::emit
