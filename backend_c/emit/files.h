// Deals the symbols that a program reaches into C files.
#pragma once

#include <vector>

#include "backend_c/emit/emit.h"
#include "backend_c/emit/symbols.h"

namespace m2c::emit {

// `program` is the m2_program. A symbol is static unless it is that, or two files need it.
[[nodiscard]] std::vector<CFile> write_files(const Symbols& symbols, SymbolId program,
                                             const EmitOptions& options);

}  // namespace m2c::emit
