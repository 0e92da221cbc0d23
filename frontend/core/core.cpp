#include "frontend/core/core.h"

#include <algorithm>
#include <utility>

#include "frontend/core/walk.h"

namespace m2c::core {
namespace {

Expr* move_tree(Expr& expr, Pool<Expr>& destination) {
  Expr* moved = destination.add(std::move(expr));
  for_each_child(*moved, [&](Expr*& child) { child = move_tree(*child, destination); });
  return moved;
}

}  // namespace

Program::Program() {
  declare_data("bool", {{"False", {}}, {"True", {}}});
  declare_data("list", {{"Nil", {}}, {"Cons", {false, false}}});
  declare_data("unit", {{"Unit", {}}});
}

DataId Program::declare_data(std::string name, std::vector<ConDeclaration> declared) {
  const DataId data = data_types.add({std::move(name), {}, false, false});
  std::vector<ConId> ordered;
  ordered.reserve(declared.size());
  for (ConDeclaration& con : declared) {
    ordered.push_back(constructors.add({std::move(con.name), data, std::move(con.strict), 0}));
  }
  data_types[data].constructors = ordered;

  // Miranda orders constructors by their number of fields, and only then as declared.
  std::stable_sort(ordered.begin(), ordered.end(), [&](ConId a, ConId b) {
    return constructors[a].arity() < constructors[b].arity();
  });
  std::uint32_t immediate = 0;
  std::uint32_t boxed = 0;
  for (const ConId con : ordered) {
    constructors[con].index = constructors[con].arity() == 0 ? immediate++ : boxed++;
  }
  return data;
}

ConId Program::tuple(std::size_t size) {
  ConId& con = tuples_[size];
  if (!con.valid()) {
    const std::string name = "Tuple" + std::to_string(size);
    DataInfo& type = data_types[declare_data(name, {{name, std::vector<bool>(size)}})];
    type.tuple = true;
    con = type.constructors.front();
  }
  return con;
}

ConId Program::unboxed_tuple(std::size_t size) {
  const std::string name = "Results" + std::to_string(size);
  const DataId data = declare_data(name, {{name, std::vector<bool>(size)}});
  data_types[data].unboxed = true;
  return data_types[data].constructors.front();
}

SiteId Program::site(const Site& place) {
  SiteId& id = site_ids_[place];
  if (!id.valid()) id = sites.add(place);
  return id;
}

VarId Program::local(std::string name, SiteId place) {
  return vars.add({std::move(name), place, false, false});
}

VarId Program::global(std::string name, SiteId place) {
  return vars.add({std::move(name), place, true, false});
}

Expr* Program::primitive(Prim op, Exprs args, SiteId place) {
  return make(Primitive{op, std::move(args), place});
}

Expr* Program::string(std::u32string characters, Expr* rest) {
  if (rest == nullptr) rest = construct(kNil);
  if (characters.empty()) return rest;
  return primitive(Prim::AppendText, {literal(Text{std::move(characters)}), rest});
}

Expr* Program::apply(Expr* function, Exprs args) {
  return args.empty() ? function : make(Apply{function, std::move(args)});
}

Expr* Program::lambda(Vars params, Expr* body) {
  return params.empty() ? body : make(Lambda{std::move(params), body});
}

Expr* Program::let(VarId var, Expr* value, Expr* body) {
  return make(Let{false, {{var, value}}, body});
}

Expr* Program::strict_let(VarId var, Expr* value, Expr* body) {
  return make(Case{value, var, {}, body});
}

Expr* Program::if_then_else(Expr* condition, Expr* yes, Expr* no) {
  return make(Case{condition, local("test"), {{kTrue, {}, yes}, {kFalse, {}, no}}, nullptr});
}

Expr* Program::select(Expr* product, ConId con, std::size_t field) {
  Vars fields(constructors[con].arity());
  for (VarId& var : fields) var = local("part");
  Expr* chosen = variable(fields[field]);
  return make(Case{product, local("whole"), {{con, std::move(fields), chosen}}, nullptr});
}

bool Program::is_sole_constructor(ConId con) const {
  return data_types[constructors[con].data].constructors.size() == 1;
}

void Program::drop_unused_nodes() {
  Pool<Expr> used;
  for (Definition& definition : definitions) definition.value = move_tree(*definition.value, used);
  nodes_ = std::move(used);
}

}  // namespace m2c::core
