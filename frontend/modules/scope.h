// The top-level names of one script. Values, constructors and types share them.
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"
#include "frontend/source/near_miss.h"
#include "frontend/syntax/tree.h"

namespace m2c::modules {

struct Binding {
  enum class Source : std::uint8_t { Own, Free, Included };

  resolved::Entity entity;
  Span span;  // The declared name, or the file name in the %include.
  Source source = Source::Own;
};

class Scope {
 public:
  // `standard` is null for the standard environment itself.
  explicit Scope(const Scope* standard) : standard_(standard) {}

  // Null if there is no such name. The first also searches the standard environment.
  [[nodiscard]] const Binding* find(std::string_view name) const;
  [[nodiscard]] const Binding* find_here(std::string_view name) const;
  // The id that the script itself declared under `name`, if it is of that kind.
  template <typename Key>
  [[nodiscard]] Key own(std::string_view name) const {
    const Binding* binding = find_here(name);
    const bool is_own = binding != nullptr && binding->source == Binding::Source::Own;
    const Key* id = is_own ? std::get_if<Key>(&binding->entity) : nullptr;
    return id != nullptr ? *id : Key{};
  }
  [[nodiscard]] const std::unordered_map<std::string_view, Binding>& bindings() const {
    return bindings_;
  }

  // `name` must outlive the scope.
  void bind(std::string_view name, const Binding& binding) { bindings_[name] = binding; }
  // Reports a clash with any name in scope. The script's first declaration of a name then stands.
  void declare(const syntax::Name& name, resolved::Entity entity, Binding::Source source,
               Diagnostics& diagnostics);

  // ---- Names that an error has hidden. To call one undefined would report that error twice.

  void excuse(std::string_view name) { excused_.insert(name); }
  void excuse_all() { all_excused_ = true; }
  void excuse_as(const Scope& included);
  [[nodiscard]] bool is_excused(std::string_view name) const {
    return all_excused_ || excused_.contains(name);
  }
  [[nodiscard]] bool is_damaged() const { return all_excused_ || !excused_.empty(); }

  // ---- Advice on a name that is not in scope.

  void add_included(const Scope& included, Span directive) {
    included_.push_back({&included, directive});
  }
  // Adds a note, and returns true, if an included script has the name.
  bool explain_hidden(std::string_view name, Diagnostic& error) const;
  // Offers every name of a type, or every name of a value or constructor.
  void offer_types(NearMiss& near_miss) const { offer(near_miss, true); }
  void offer_values(NearMiss& near_miss) const { offer(near_miss, false); }

 private:
  struct Included {
    const Scope* scope;
    Span directive;
  };

  void offer(NearMiss& near_miss, bool types) const;

  const Scope* standard_;
  std::unordered_map<std::string_view, Binding> bindings_;
  std::unordered_set<std::string_view> excused_;
  bool all_excused_ = false;
  std::vector<Included> included_;
};

// Adds "did you mean" if `near_miss` has found a name.
void suggest(const NearMiss& near_miss, Span written, Diagnostic& error);

}  // namespace m2c::modules
