// Random programs for the hot tiers. They use far more of the language than the
// reference evaluator knows, so cold code is their reference. Each runs its
// functions many times, on values of every type, while it redefines them, looks
// at its continuation, and makes mistakes.

#ifndef TESTS_DIFFERENTIAL_HOT_GENERATOR_H_
#define TESTS_DIFFERENTIAL_HOT_GENERATOR_H_

#include <cstdint>
#include <string>

namespace funclang::differential {

// It always ends.
std::string RandomHotProgram(uint64_t seed, bool in_scheme);

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_HOT_GENERATOR_H_
