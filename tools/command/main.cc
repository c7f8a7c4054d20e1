#include "tools/command/command.h"

int main(int argc, char** argv) { return funclang::RunCommand(argc, argv); }
