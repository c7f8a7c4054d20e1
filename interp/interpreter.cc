#include "interp/interpreter.h"

#include <cstdint>
#include <deque>
#include <new>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/functional/function_ref.h"
#include "absl/strings/str_cat.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "gc/system.h"
#include "interp/cell.h"
#include "interp/session/session.h"
#include "interp/system/hosting.h"
#include "interp/text/decoder.h"

namespace funclang {
namespace {

absl::Status ToStatus(const Diagnostic& diagnostic) {
  switch (diagnostic.fault) {
    case Fault::kExit:
      return absl::AbortedError(absl::StrCat("exit ", diagnostic.exit_status));
    case Fault::kHeapFull:
    case Fault::kNesting:
      return absl::ResourceExhaustedError(Render(diagnostic));
    case Fault::kTimeout:
      return absl::DeadlineExceededError(Render(diagnostic));
    default:
      return absl::InvalidArgumentError(Render(diagnostic));
  }
}

// The host's code may wait for a thread of its own that uses handles.
template <typename Function, typename Argument>
auto CallHost(const Function& function, const Argument& argument) {
  sys::HeapLock::LetGo();
  const absl::Cleanup relock = sys::HeapLock::Take;
  return function(argument);
}

}  // namespace

class Interpreter::State {
 public:
  explicit State(Options options) : options_(std::move(options)) {
    const sys::HeapLock lock;
    gc::Initialize();
    number_ = ++count_;
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    const sys::HeapLock lock;
    session_.reset();
  }

  // Every use of the session goes through here.
  absl::Status Enter(absl::FunctionRef<absl::Status(Session&)> work) {
    if (!gc::OnHomeThread()) {
      return absl::FailedPreconditionError(
          "interpreters work only on the thread that first used Funclang");
    }
    const sys::HeapLock lock;
    if (std::exchange(busy_, true)) {
      return absl::FailedPreconditionError(
          "a primitive called back into its interpreter");
    }
    const absl::Cleanup idle = [this] { busy_ = false; };
    try {
      if (session_ == nullptr) {
        session_ = NewSession();
        gc::WipeDeadStack();
      }
      gc::CollectIfDue(session_->settings().max_heap);
      return work(*session_);
    } catch (const std::bad_alloc&) {
      if (session_ == nullptr) return ToStatus(RefusedBySystem());
      static_cast<void>(session_->console().output().Flush());
      return ToStatus(session_->RecoverFromRefusal());
    }
  }

  // Runs a program under this interpreter's limits.
  absl::StatusOr<Handle> Run(absl::FunctionRef<Result<Value>(Session&)> run,
                             const std::vector<Handle>& inputs = {}) {
    std::optional<Handle> answer;
    absl::Status status = Enter([&](Session& session) {
      for (const Handle& input : inputs) {
        if (absl::Status usable = Check(input); !usable.ok()) return usable;
      }
      // What the host did between runs is no reason to stop this one.
      gc::Withdraw(gc::kHeapFull);
      const gc::Limit limit(session.settings().max_heap);
      const absl::Cleanup stop_clock = [this] { watchdog_.Stop(); };
      if (options_.time_limit.count() > 0) watchdog_.Start(options_.time_limit);
      Result<Value> result = run(session);
      Result<> flushed = session.console().output().Flush();
      if (!result.ok()) return ToStatus(result.error());
      if (!flushed.ok()) return ToStatus(session.Explain(flushed.error()));
      answer = Handle::Cell::Hold(*result, number_);
      return absl::OkStatus();
    });
    if (!status.ok()) return status;
    return *std::move(answer);
  }

  absl::Status Check(const Handle& handle) const {
    const Owner owner = handle.cell_->owner;
    if (owner == kAnyone || owner == number_) return absl::OkStatus();
    if (owner == kNeverMade) return ToStatus(RefusedBySystem());
    return absl::FailedPreconditionError(
        "the value belongs to another interpreter");
  }

  Value Wrap(std::string_view name, size_t count,
             Interpreter::Primitive function) {
    auto* primitive = gc::New<HostPrimitive>();
    primitive->run = Invoke;
    primitive->name = gc::CopyText(name);
    primitive->arity = {.required = static_cast<uint32_t>(count)};
    primitive->state = this;
    primitive->function = &functions_.emplace_back(std::move(function));
    return primitive;
  }

 private:
  struct HostPrimitive : funclang::Primitive {
    State* state = nullptr;
    const Interpreter::Primitive* function = nullptr;
  };

  std::unique_ptr<Session> NewSession() {
    Settings settings = {.default_prelude = options_.prelude,
                         .lenient = options_.lenient,
                         .allow_files = options_.allow_files,
                         .max_heap = options_.max_heap_bytes};
    if (options_.output) {
      settings.output = [this](std::string_view text) {
        CallHost(options_.output, text);
        watchdog_.Check();
      };
    }
    return std::make_unique<Session>(settings);
  }

  static Value Invoke(Machine& machine, Arguments arguments) {
    const auto* self = static_cast<const HostPrimitive*>(machine.primitive);
    std::vector<Handle> handles;
    for (const Value argument : arguments) {
      handles.push_back(Handle::Cell::Hold(argument, self->state->number_));
    }
    const absl::StatusOr<Handle> result = CallHost(*self->function, handles);
    self->state->watchdog_.Check();
    const absl::Status status =
        result.ok() ? self->state->Check(*result) : result.status();
    if (status.ok()) return result->cell_->value;
    return machine.Fail(
        absl::StrCat(std::string(self->name), ": ", status.message()));
  }

  static inline Owner count_ = 0;

  const Options options_;
  Owner number_;
  std::unique_ptr<Session> session_;  // Made at the first use.
  sys::Watchdog watchdog_;
  std::deque<Interpreter::Primitive> functions_;
  bool busy_ = false;
};

namespace {

absl::Status DefineIn(Session& session, std::string_view name, Value value) {
  Definition* definition =
      session.ModuleFor(&kFunclang)->Lookup(Symbol::Intern(name));
  definition->Claim();
  definition->global->Define(value);
  return absl::OkStatus();
}

}  // namespace

Interpreter::Interpreter() : Interpreter(Options()) {}
Interpreter::Interpreter(Options options)
    : state_(std::make_unique<State>(std::move(options))) {}
Interpreter::Interpreter(Interpreter&&) noexcept = default;
Interpreter& Interpreter::operator=(Interpreter&&) noexcept = default;
Interpreter::~Interpreter() = default;

absl::StatusOr<Handle> Interpreter::Evaluate(std::string_view text,
                                             std::string_view name) {
  return state_->Run([&](Session& session) {
    return session.Run(NewSource({.name = name, .text = DecodeSource(text)}));
  });
}

absl::StatusOr<Handle> Interpreter::Call(const Handle& function,
                                         const std::vector<Handle>& arguments) {
  std::vector<Handle> inputs = arguments;
  inputs.push_back(function);
  return state_->Run(
      [&](Session& session) {
        std::vector<Value> values;
        values.reserve(arguments.size());
        for (const Handle& each : arguments) {
          values.push_back(each.cell_->value);
        }
        return session.Call(function.cell_->value, values);
      },
      inputs);
}

absl::Status Interpreter::Define(std::string_view name, const Handle& value) {
  return state_->Enter([&](Session& session) {
    const absl::Status usable = state_->Check(value);
    return usable.ok() ? DefineIn(session, name, value.cell_->value) : usable;
  });
}

absl::Status Interpreter::DefinePrimitive(std::string_view name,
                                          size_t argument_count,
                                          Primitive primitive) {
  return state_->Enter([&](Session& session) {
    return DefineIn(session, name,
                    state_->Wrap(name, argument_count, std::move(primitive)));
  });
}

}  // namespace funclang
