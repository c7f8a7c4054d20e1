// The command, made to work in an unusual way, to run the same tests again.

#include "gc/heap.h"
#include "tools/command/command.h"

int main(int argc, char** argv) {
  funclang::gc::CollectEagerly(EAGER_COLLECTIONS);
  return funclang::RunCommand(argc, argv, OPTIMIZE);
}
