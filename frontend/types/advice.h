// Repairs for the slips that people often make. They are guesses: repairs.h tries each one out.
#pragma once

#include <cstddef>

#include "frontend/types/mismatch.h"

namespace m2c::types {

// Both add proposals to `diagnostic`, the likeliest first.
void advise_on_mismatch(const Scene& scene, Unifier& unifier, const Mismatch& mismatch,
                        Diagnostic& diagnostic);
void advise_on_extra_argument(const Scene& scene, const resolved::Apply& call, std::size_t accepted,
                              Diagnostic& diagnostic);

}  // namespace m2c::types
