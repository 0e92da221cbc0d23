// Finds the expressions that are complete before the program starts.
#pragma once

#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "frontend/core/core.h"
#include "frontend/lift/lifted.h"

namespace m2c::lifting {

class Constants {
 public:
  Constants(const core::Program& program, lifted::Tables& tables);

  // A literal, a constructor of constants, or a global that stands for one of these.
  std::optional<lifted::ConstantId> find(const core::Expr& expr);
  lifted::ConstantId function(lifted::FunctionId function) {
    return tables_.constants.add(function);
  }

 private:
  std::optional<lifted::ConstantId> construct(const core::Construct& construct, bool in_table);
  std::optional<lifted::ConstantId> find(const core::Expr& expr, bool in_table);
  std::optional<lifted::ConstantId> spell_out(const core::Expr& expr);
  lifted::ConstantId bare(core::ConId con);

  lifted::Tables& tables_;
  std::unordered_map<core::VarId, const core::Expr*> globals_;
  std::unordered_map<const core::Expr*, std::optional<lifted::ConstantId>> known_;
  std::unordered_map<core::ConId, lifted::ConstantId> bare_;
  std::unordered_set<core::ConId> recycled_;  // Their cells may be overwritten.
};

}  // namespace m2c::lifting
