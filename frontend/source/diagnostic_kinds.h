// The register of diagnostics. Each has a row in docs/diagnostics.md and a test that provokes it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace m2c {

// Columns: enumerator, the name that users see, severity.
// clang-format off
#define M2C_DIAGNOSTICS(X) \
  /* Files and tokens. */ \
  X(UnreadableFile, "unreadable-file", Error) \
  X(LimitExceeded, "limit-exceeded", Error) \
  X(BadCharacter, "bad-character", Error) \
  X(BadLiteral, "bad-literal", Error) \
  X(BadEscape, "bad-escape", Error) \
  X(BadDirective, "bad-directive", Error) \
  X(LiterateLayout, "literate-layout", Error) \
  /* Syntax. */ \
  X(Syntax, "syntax", Error) \
  X(Layout, "layout", Error) \
  X(UnbalancedBracket, "unbalanced-bracket", Error) \
  X(HaskellSyntax, "haskell-syntax", Error) \
  X(BadPattern, "bad-pattern", Error) \
  X(MisplacedDeclaration, "misplaced-declaration", Error) \
  X(UnreachableAlternative, "unreachable-alternative", Error) \
  /* Names. */ \
  X(UndefinedName, "undefined-name", Error) \
  X(UndefinedType, "undefined-type", Error) \
  X(UnboundTypeVariable, "unbound-type-variable", Error) \
  X(NameClash, "name-clash", Error) \
  X(ConstructorArity, "constructor-arity", Error) \
  X(TypeArity, "type-arity", Error) \
  X(CyclicSynonym, "cyclic-synonym", Error) \
  X(BadAbstype, "bad-abstype", Error) \
  X(BadMarker, "bad-marker", Error) \
  X(UnreachableEquation, "unreachable-equation", Error) \
  X(SpecifiedNotDefined, "specified-not-defined", Warning) \
  X(UnusedLocal, "unused-local", Warning) \
  /* Libraries. */ \
  X(CyclicInclude, "cyclic-include", Error) \
  X(BadAlias, "bad-alias", Error) \
  X(BadExport, "bad-export", Error) \
  X(BadFreeBinding, "bad-free-binding", Error) \
  X(MissingTypename, "missing-typename", Error) \
  X(TypeClash, "type-clash", Error) \
  /* Types. */ \
  X(TypeMismatch, "type-mismatch", Error) \
  X(InfiniteType, "infinite-type", Error) \
  X(TooManyArguments, "too-many-arguments", Error) \
  X(TooManyParameters, "too-many-parameters", Error) \
  X(AmbiguousType, "ambiguous-type", Error) \
  X(IgnoredShowFunction, "ignored-show-function", Warning) \
  X(ForeignType, "foreign-type", Error) \
  X(ForeignPrototype, "foreign-prototype", Error) \
  X(SharedCell, "shared-cell", Error) \
  /* Patterns. */ \
  X(HiddenEquation, "hidden-equation", Warning) \
  X(MissingCase, "missing-case", Warning) \
  /* Whole programs. */ \
  X(MissingService, "missing-service", Error) \
  X(NoExports, "no-exports", Error) \
  X(MissingMain, "missing-main", Error)
// clang-format on

enum class DiagnosticKind : std::uint8_t {
#define M2C_ENUMERATOR(id, name, severity) id,
  M2C_DIAGNOSTICS(M2C_ENUMERATOR)
#undef M2C_ENUMERATOR
};

enum class Severity : std::uint8_t { Error, Warning };

struct DiagnosticInfo {
  std::string_view name;
  Severity severity;
};

[[nodiscard]] std::span<const DiagnosticInfo> all_diagnostics();
[[nodiscard]] const DiagnosticInfo& info(DiagnosticKind kind);

}  // namespace m2c
