// The command, made to work in an unusual way, to run the same tests again.
// FUNCLANG_MODE says which.

#include <cstdlib>
#include <string_view>

#include "gc/heap.h"
#include "interp/runner/runner.h"
#include "tools/command/command.h"

namespace funclang {
namespace {

void Tune(Settings& settings) {
  const char* given = std::getenv("FUNCLANG_MODE");
  const std::string_view mode = given != nullptr ? given : "";
  if (mode == "unoptimized") {
    settings.optimize = false;
  } else if (mode == "at_once" || mode == "at_once_interpreted") {
    settings.tiering = Tiering::kAtOnce;
    settings.native = mode == "at_once";
  } else if (mode == "at_random" || mode == "collecting") {
    settings.tiering = Tiering::kAtRandom;
    if (mode == "collecting") gc::CollectEagerly(400);
  } else if (mode == "everywhere") {
    const char* times = std::getenv("FUNCLANG_COLLECTIONS");
    settings.tiering = Tiering::kAtRandom;
    gc::CollectEverywhere(times != nullptr ? std::atoi(times) : 1000);
  } else if (mode != "recording") {  // That is up to run_programs.py.
    std::abort();
  }
}

}  // namespace
}  // namespace funclang

int main(int argc, char** argv) {
  return funclang::RunCommand(argc, argv, funclang::Tune);
}
