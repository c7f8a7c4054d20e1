// The random programs of one test. FUNCLANG_SEED chooses which.

#ifndef TESTS_DIFFERENTIAL_EACH_PROGRAM_H_
#define TESTS_DIFFERENTIAL_EACH_PROGRAM_H_

#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

#include "gc/heap.h"
#include "gtest/gtest.h"
#include "interp/syntax/reader.h"
#include "tests/differential/generator.h"
#include "tests/differential/reference.h"

namespace funclang::differential {

inline uint64_t Setting(const char* name, uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtoull(text, nullptr, 10) : otherwise;
}

// Calls `check` on programs that end, with the reference's transcript.
void ForEachProgram(uint64_t count, bool core_only, auto check) {
  gc::Initialize();
  for (uint64_t seed = Setting("FUNCLANG_SEED", 1) << 32;
       count > 0 && !testing::Test::HasFailure(); ++seed) {
    const std::string program = RandomProgram(seed, core_only);
    const Source* source = NewSource({.name = "random", .text = program});
    Result<SyntaxList> forms = ReadForms(WholeOf(source));
    ASSERT_TRUE(forms.ok()) << program;
    const std::optional<std::string> expected = RunReference(*forms);
    if (!expected) continue;
    SCOPED_TRACE(program);
    check(program, *expected);
    --count;
  }
}

}  // namespace funclang::differential

#endif  // TESTS_DIFFERENTIAL_EACH_PROGRAM_H_
