#include "frontend/types/print.h"

namespace m2c::types {

void TypePrinter::reserve_names(Type type) {
  std::size_t budget = width_;
  reserve_names(type, budget);
}

void TypePrinter::reserve_names(Type type, std::size_t& budget) {
  if (budget == 0) return;
  --budget;
  type = graph_.follow(type);
  const TypeNode& node = graph_.at(type);
  if (node.stars != 0 && !stars_.contains(type) && taken_.insert(node.stars).second) {
    stars_.emplace(type, node.stars);
  }
  for (const Type part : node.parts) reserve_names(part, budget);
}

std::string TypePrinter::operator()(Type type) {
  reserve_names(type);
  text_.clear();
  write(type, Place::Alone);
  if (text_.size() > width_) text_.replace(width_, std::string::npos, "...");
  return text_;
}

void TypePrinter::write(Type type, Place place) {
  if (text_.size() > width_) return;
  type = graph_.follow(type);
  const TypeNode& node = graph_.at(type);
  switch (node.kind) {
    case TypeKind::Variable:
    case TypeKind::Rigid:
    case TypeKind::Link:
      write_variable(type);
      return;
    case TypeKind::Error:
      text_ += '?';
      return;
    case TypeKind::List:
      text_ += '[';
      write(node.parts[0], Place::Alone);
      text_ += ']';
      return;
    case TypeKind::Tuple:
      text_ += '(';
      for (std::size_t i = 0; i < node.parts.size(); ++i) {
        if (i > 0) text_ += ',';
        write(node.parts[i], Place::Alone);
      }
      text_ += ')';
      return;
    case TypeKind::Function:
      if (place != Place::Alone) text_ += '(';
      write(node.parts[0], Place::Parameter);
      text_ += "->";
      write(node.parts[1], Place::Alone);
      if (place != Place::Alone) text_ += ')';
      return;
    case TypeKind::Named:
    case TypeKind::Synonym: {
      const bool bracketed = place == Place::Argument && !node.parts.empty();
      if (bracketed) text_ += '(';
      text_ += program_.types[node.name].name;
      for (const Type part : node.parts) {
        text_ += ' ';
        write(part, Place::Argument);
      }
      if (bracketed) text_ += ')';
      return;
    }
  }
}

void TypePrinter::write_variable(Type type) {
  std::uint32_t& stars = stars_[type];
  if (stars == 0) {
    while (!taken_.insert(next_stars_).second) ++next_stars_;
    stars = next_stars_;
  }
  text_.append(stars, '*');
}

}  // namespace m2c::types
