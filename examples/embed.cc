// A host that gives Funclang a primitive, and calls a Funclang function.

#include <cmath>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

#include "interp/interpreter.h"

using funclang::Handle;

int main() {
  std::string printed;
  funclang::Interpreter interpreter(
      {.output = [&](std::string_view text) { printed += text; }});

  const absl::Status added = interpreter.DefinePrimitive(
      "cube-root", 1,
      [](const std::vector<Handle>& arguments) -> absl::StatusOr<Handle> {
        const auto number = arguments[0].AsNumber();
        if (!number) return absl::InvalidArgumentError("expected a number");
        return Handle::Number(std::cbrt(*number));
      });

  absl::StatusOr<Handle> result = interpreter.Evaluate(
      "(lambda (n) (display \"called\") (map cube-root (list n 64)))");
  if (result.ok()) result = interpreter.Call(*result, {Handle::Number(8)});

  const std::string answer =
      result.ok() ? result->ToString() : result.status().ToString();
  std::cout << printed << ": " << answer << "\n";
  return added.ok() && printed == "called" && answer == "(2 4)" ? 0 : 1;
}
