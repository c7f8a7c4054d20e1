// Random programs. They are mostly well typed, so that they get somewhere, and
// they keep continuations in globals to resume after a redefinition.

#ifndef TESTS_DIFFERENTIAL_GENERATOR_H_
#define TESTS_DIFFERENTIAL_GENERATOR_H_

#include <cstdint>
#include <string>

namespace funclang::differential {

// With `core_only`, the only control operator is call/cc.
std::string RandomProgram(uint64_t seed, bool core_only);

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_GENERATOR_H_
