#include "interp/interpreter.h"

#include <cstdint>
#include <deque>
#include <utility>

#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/roots.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"
#include "interp/text/decoder.h"

namespace funclang {
namespace {

// Interpreters are numbered from 1, and a number is never used again.
using Owner = uint64_t;
constexpr Owner kAnyone = 0;
constexpr Owner kNobody = UINT64_MAX;

// Whether the value can neither change nor lead to an interpreter's code.
bool IsInert(Value value) {
  return value.is_object() ? value.Is<String>() || value.Is<Symbol>()
                           : !value.is_pair() && !value.is_closure();
}

absl::Status ToStatus(const Diagnostic& diagnostic) {
  switch (diagnostic.fault) {
    case Fault::kExit:
      return absl::AbortedError(absl::StrCat("exit ", diagnostic.exit_status));
    case Fault::kHeapFull:
    case Fault::kNesting:
      return absl::ResourceExhaustedError(Render(diagnostic));
    default:
      return absl::InvalidArgumentError(Render(diagnostic));
  }
}

}  // namespace

struct Handle::Cell : gc::Root {
  Cell(Value held, Owner maker)
      : value(held), owner(IsInert(held) ? kAnyone : maker) {}

  static Handle Hold(Value value, Owner owner = kAnyone) {
    // Not make_shared, which would pass over gc::Root's operator new.
    return Handle(std::unique_ptr<const Cell>(new Cell(value, owner)));
  }

  Value value;
  Owner owner;
};

Handle::Handle() : Handle(Cell::Hold(Value::Unit())) {}
Handle::Handle(std::shared_ptr<const Cell> cell) : cell_(std::move(cell)) {}

Handle Handle::Number(double number) {
  return Cell::Hold(Value::Number(number));
}
Handle Handle::Boolean(bool truth) { return Cell::Hold(Value::Boolean(truth)); }

Handle Handle::String(std::string_view utf8) {
  gc::Initialize();
  return Cell::Hold(funclang::String::New(utf8));
}

Handle Handle::List(const std::vector<Handle>& items) {
  std::vector<Value> values;
  Owner owner = kAnyone;
  for (const Handle& item : items) {
    values.push_back(item.cell_->value);
    if (item.cell_->owner == kAnyone || item.cell_->owner == owner) continue;
    owner = owner == kAnyone ? item.cell_->owner : kNobody;
  }
  return Cell::Hold(MakeList(values), owner);
}

std::optional<double> Handle::AsNumber() const {
  if (!cell_->value.is_number()) return std::nullopt;
  return cell_->value.number();
}

std::optional<bool> Handle::AsBoolean() const {
  if (!cell_->value.is_boolean()) return std::nullopt;
  return cell_->value.is_true();
}

std::optional<std::string> Handle::AsString() const {
  if (!cell_->value.Is<funclang::String>()) return std::nullopt;
  return std::string(cell_->value.As<funclang::String>()->text());
}

std::optional<std::vector<Handle>> Handle::AsList() const {
  if (!ListLength(cell_->value)) return std::nullopt;
  std::vector<Handle> items;
  for (Value rest = cell_->value; rest.is_pair(); rest = rest.pair()->cdr) {
    items.push_back(Cell::Hold(rest.pair()->car, cell_->owner));
  }
  return items;
}

std::string Handle::ToString() const { return ToText(cell_->value); }

class Interpreter::State {
 public:
  explicit State(Options options)
      : session_(new Session({.default_prelude = options.prelude,
                              .lenient = options.lenient,
                              .allow_files = options.allow_files,
                              .max_heap = options.max_heap_bytes,
                              .output = std::move(options.output)})) {}

  Session& session() { return *session_; }

  absl::Status CheckIdle() const {
    if (!session_->running()) return absl::OkStatus();
    return absl::FailedPreconditionError(
        "a primitive called back into its interpreter");
  }

  absl::StatusOr<Value> Open(const Handle& handle) const {
    const Owner owner = handle.cell_->owner;
    if (owner == kAnyone || owner == number_) return handle.cell_->value;
    return absl::FailedPreconditionError(
        "the value belongs to another interpreter");
  }

  absl::StatusOr<Handle> Finish(Result<Value> result) {
    Result<> flushed = session_->output().Flush();
    if (!result.ok()) return ToStatus(result.error());
    if (!flushed.ok()) return ToStatus(flushed.error());
    return Handle::Cell::Hold(*result, number_);
  }

  Handle Wrap(std::string_view name, size_t count,
              Interpreter::Primitive function) {
    auto* primitive = gc::New<HostPrimitive>();
    primitive->run = Invoke;
    primitive->name = gc::CopyText(name);
    primitive->arity = {.required = static_cast<uint32_t>(count)};
    primitive->state = this;
    primitive->function = &functions_.emplace_back(std::move(function));
    return Handle::Cell::Hold(primitive, number_);
  }

 private:
  struct HostPrimitive : funclang::Primitive {
    State* state = nullptr;
    const Interpreter::Primitive* function = nullptr;
  };

  static Value Invoke(Machine& machine, Arguments arguments) {
    const auto* self = static_cast<const HostPrimitive*>(machine.primitive);
    std::vector<Handle> handles;
    for (const Value argument : arguments) {
      handles.push_back(Handle::Cell::Hold(argument, self->state->number_));
    }
    const absl::StatusOr<Handle> result = (*self->function)(handles);
    // It may have run another interpreter.
    gc::SetLimit(self->state->session_->settings().max_heap);
    const absl::StatusOr<Value> value =
        result.ok() ? self->state->Open(*result) : result.status();
    if (value.ok()) return *value;
    return machine.Fail(
        absl::StrCat(std::string(self->name), ": ", value.status().message()));
  }

  static inline Owner count_ = 0;

  const Owner number_ = ++count_;
  std::unique_ptr<Session> session_;
  std::deque<Interpreter::Primitive> functions_;
};

Interpreter::Interpreter() : Interpreter(Options()) {}
Interpreter::Interpreter(Options options)
    : state_(std::make_unique<State>(std::move(options))) {}
Interpreter::Interpreter(Interpreter&&) noexcept = default;
Interpreter& Interpreter::operator=(Interpreter&&) noexcept = default;
Interpreter::~Interpreter() = default;

absl::StatusOr<Handle> Interpreter::Evaluate(std::string_view text,
                                             std::string_view name) {
  if (absl::Status idle = state_->CheckIdle(); !idle.ok()) return idle;
  const Source* source = NewSource({.name = name, .text = Decode(text)});
  return state_->Finish(state_->session().Run(source, /*print_values=*/false));
}

absl::StatusOr<Handle> Interpreter::Call(const Handle& function,
                                         const std::vector<Handle>& arguments) {
  if (absl::Status idle = state_->CheckIdle(); !idle.ok()) return idle;
  const absl::StatusOr<Value> callee = state_->Open(function);
  if (!callee.ok()) return callee.status();
  std::vector<Value> values;
  for (const Handle& argument : arguments) {
    const absl::StatusOr<Value> value = state_->Open(argument);
    if (!value.ok()) return value.status();
    values.push_back(*value);
  }
  return state_->Finish(state_->session().Call(*callee, values));
}

absl::Status Interpreter::Define(std::string_view name, const Handle& value) {
  if (absl::Status idle = state_->CheckIdle(); !idle.ok()) return idle;
  const absl::StatusOr<Value> opened = state_->Open(value);
  if (!opened.ok()) return opened.status();
  Definition* definition = state_->session()
                               .ModuleFor(Language::kFunclang)
                               ->Lookup(Symbol::Intern(name));
  definition->Claim();
  definition->global->Define(*opened);
  return absl::OkStatus();
}

absl::Status Interpreter::DefinePrimitive(std::string_view name,
                                          size_t argument_count,
                                          Primitive primitive) {
  return Define(name, state_->Wrap(name, argument_count, std::move(primitive)));
}

}  // namespace funclang
