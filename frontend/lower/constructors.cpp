#include "frontend/lower/constructors.h"

#include <utility>

namespace m2c::lowering {

Constructors::Constructors(const resolved::Program& source, core::Program& program)
    : source_(source), program_(program), declared_(source.constructors.size()) {
  declared_[resolved::kFalse.index()] = core::kFalse;
  declared_[resolved::kTrue.index()] = core::kTrue;
}

core::ConId Constructors::operator[](resolved::ConId con) {
  if (declared_[con.index()].valid()) return declared_[con.index()];

  const resolved::TypeInfo& type = source_.types[source_.constructors[con].type];
  const auto& siblings = std::get<resolved::Algebraic>(type.definition).constructors;
  std::vector<core::Program::ConDeclaration> declarations;
  for (const resolved::ConId sibling : siblings) {
    const resolved::ConInfo& info = source_.constructors[sibling];
    declarations.push_back({info.name, {}});
    for (const resolved::Field& field : info.fields) {
      declarations.back().strict.push_back(field.strict);
    }
  }
  const core::DataId data = program_.declare_data(type.name, std::move(declarations));
  for (std::size_t i = 0; i < siblings.size(); ++i) {
    declared_[siblings[i].index()] = program_.data_types[data].constructors[i];
  }
  return declared_[con.index()];
}

}  // namespace m2c::lowering
