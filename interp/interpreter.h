// Funclang for C++ hosts. This is the only public header.
//
//   funclang::Interpreter interpreter;
//   absl::StatusOr<funclang::Handle> sum = interpreter.Evaluate("(+ 1 2)");
//
// Interpreters share nothing that a program can see. They do share one heap,
// so they work only on the thread that first used this header. A call from any
// other gives kFailedPrecondition. Handles may be used on any thread.

#ifndef INTERP_INTERPRETER_H_
#define INTERP_INTERPRETER_H_

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace funclang {

// A Funclang value, kept safe from the collector wherever the handle is stored.
// One that a program made belongs to that interpreter, and others refuse it,
// unless it is a number, a boolean, a string, a symbol, () or unit.
class Handle {
 public:
  // Unit.
  Handle();
  static Handle Number(double number);
  static Handle Boolean(bool truth);
  // If the system refuses the memory, these two give a handle that reads as
  // unit, and that an interpreter answers with kResourceExhausted.
  static Handle String(std::string_view utf8);
  static Handle List(const std::vector<Handle>& items);

  // Each gives nothing for a value of another type.
  std::optional<double> AsNumber() const;
  std::optional<bool> AsBoolean() const;
  std::optional<std::string> AsString() const;
  std::optional<std::vector<Handle>> AsList() const;

  // As the value prints.
  std::string ToString() const;

 private:
  friend class Interpreter;
  struct Cell;
  explicit Handle(std::shared_ptr<const Cell> cell);

  std::shared_ptr<const Cell> cell_;
};

class Interpreter {
 public:
  struct Options {
    bool prelude = true;
    bool lenient = false;
    // Whether `read` and `require` may open files.
    bool allow_files = true;
    // For the whole heap, while this interpreter runs. Zero for the default.
    size_t max_heap_bytes = 0;
    // Takes what the program prints. Standard output if it is empty.
    std::function<void(std::string_view)> output;
    // For each Evaluate or Call, by the wall clock. Zero for none.
    std::chrono::duration<double> time_limit{0};
  };

  // A status that it returns becomes an error, which `guard` can catch. It may
  // not call back into its own interpreter. An exception that it throws ends
  // the run and passes on to the host, and the interpreter can be used again.
  using Primitive = std::function<absl::StatusOr<Handle>(
      const std::vector<Handle>& arguments)>;

  Interpreter();
  explicit Interpreter(Options options);
  Interpreter(Interpreter&&) noexcept;
  Interpreter& operator=(Interpreter&&) noexcept;
  ~Interpreter();

  // Gives the value of the last form. `name` stands for the text in errors.
  //
  // A failure's message is the whole report. Its code is kResourceExhausted for
  // memory or nesting, kDeadlineExceeded for time, kAborted for `exit`,
  // kFailedPrecondition for a misuse of this interface, and otherwise
  // kInvalidArgument. Definitions outlast a failure.
  absl::StatusOr<Handle> Evaluate(std::string_view text,
                                  std::string_view name = "<text>");
  absl::StatusOr<Handle> Call(const Handle& function,
                              const std::vector<Handle>& arguments);

  absl::Status Define(std::string_view name, const Handle& value);
  absl::Status DefinePrimitive(std::string_view name, size_t argument_count,
                               Primitive primitive);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace funclang

#endif  // INTERP_INTERPRETER_H_
