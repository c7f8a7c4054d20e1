// Finds the name that a misspelt one was meant to be.

#ifndef INTERP_REPORT_SPELLING_H_
#define INTERP_REPORT_SPELLING_H_

#include <span>
#include <string>
#include <vector>

#include "interp/runtime/objects.h"

namespace funclang {

// The user's variables that are bound around the error.
std::vector<const Symbol*> LocalsAround(const Error* error);

// The first of the nearest, or nothing if none is near.
std::string NearestName(const Symbol* unknown,
                        std::span<const Symbol* const> names);

}  // namespace funclang

#endif  // INTERP_REPORT_SPELLING_H_
