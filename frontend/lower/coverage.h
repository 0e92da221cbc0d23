// Which values a definition's equations cover.
#pragma once

#include "frontend/modules/resolved.h"
#include "frontend/source/diagnostics.h"

namespace m2c {

// Warns of each equation that the ones above it hide and, if `missing_cases` is set, of each
// function that has no equation for some arguments, with an example. The program has no errors.
void check_coverage(const resolved::Program& program, bool missing_cases, Diagnostics& diagnostics);

}  // namespace m2c
