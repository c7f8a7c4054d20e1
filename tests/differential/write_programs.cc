// Prints random programs, for testing a build that cannot run the reference
// evaluator: write_programs SEED COUNT. Each is its language's name, a line
// end, its text and a NUL. One in five is of the richer kind.

#include <cstdint>
#include <cstdio>
#include <string>

#include "gc/heap.h"
#include "interp/syntax/reader.h"
#include "tests/differential/generator.h"
#include "tests/differential/hot_generator.h"
#include "tests/differential/reference.h"

namespace funclang::differential {
namespace {

bool Ends(const std::string& program) {
  gc::CollectIfDue(gc::kMiB);
  return RunReference(*ReadForms(WholeOf(NewSource({.text = program}))))
      .has_value();
}

void WritePrograms(uint64_t seed, uint64_t count) {
  gc::Initialize();
  for (; count > 0; ++seed) {
    const bool is_rich = count % 5 == 0;
    const bool in_scheme = is_rich && seed % 2 == 0;
    const std::string program = is_rich
                                    ? RandomHotProgram(seed, in_scheme)
                                    : RandomProgram(seed, /*core_only=*/false);
    if (!is_rich && !Ends(program)) continue;
    std::printf("%s\n%s%c", in_scheme ? "scheme" : "funclang", program.c_str(),
                0);
    --count;
  }
}

}  // namespace
}  // namespace funclang::differential

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  funclang::differential::WritePrograms(std::stoull(argv[1]) << 32,
                                        std::stoull(argv[2]));
}
