#include "interp/session/tiers.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/cps/passes.h"
#include "interp/native/native.h"
#include "interp/session/hot_budget.h"

namespace funclang {
namespace {

// Calls and turns. Interpreting this many takes about as long as compiling.
constexpr int64_t kWarmUp = 4000;
// That is halved after each so many hot functions, up to so many times.
constexpr size_t kHotForHaste = 32;
constexpr size_t kMostHaste = 4;
// Of a function that takes that long to compile.
constexpr int64_t kUsualInstructions = 16;
// Calls and turns, before a function that found no room asks again.
constexpr int64_t kWaitForRoom = 1 << 18;
// It doubles with each wrong guess, so compiling never takes over.
constexpr size_t kFirstMissesAllowed = 256;
constexpr size_t kLargestToInlineInto = 3000;

auto TimedInto(Tiers::Statistics& statistics) {
  ++statistics.compiled;
  return absl::Cleanup([&statistics, start = gc::Duration::Now()] {
    statistics.time += gc::Duration::Since(start);
  });
}

// Compiling works outside the heap, but the limit is for all of memory. It may
// collect.
bool MakeRoomToCompile(const core::Lambda* lambda) {
  constexpr size_t kFewNodes = 300;
  constexpr gc::Bytes kBytesPerNode = 800;
  constexpr gc::Bytes kBytesPerSavedValue = 130;
  size_t nodes = 0;
  core::ForEachOwnExpr(lambda, SIZE_MAX,
                       [&nodes](const core::Expr*) { ++nodes; });
  if (nodes < kFewNodes) return true;
  gc::Outside room;
  return room.Resize(nodes * kBytesPerNode) &&
         room.Resize((nodes * kBytesPerNode) +
                     (cps::CountSavedValues(lambda, PrimitiveFor) *
                      kBytesPerSavedValue));
}

}  // namespace

int64_t Tiers::WarmUp() {
  switch (settings_.tiering) {
    case Tiering::kWhenHot:
    case Tiering::kNever:
      return kWarmUp;
    case Tiering::kAtOnce:
      return 0;
    case Tiering::kAtRandom:
      // It grows, so that a long run does not spend all its time compiling.
      return static_cast<int64_t>(random_()) %
             (int64_t{4} << std::min<size_t>(statistics_.compiled / 100, 20));
  }
}

cps::Procedure Tiers::ToCps(Code* code, Effort effort, bool has_profile) const {
  const Function* function = code->function;
  const cps::Setting setting = {PrimitiveFor,
                                code,
                                machine_.untimed(),
                                has_profile,
                                settings_.shows_variables,
                                settings_.trace || probing_->value.is_true()};
  cps::Procedure procedure = cps::MakeBaseline(function->lambda, PrimitiveFor,
                                               effort == Effort::kProbed);
  if (code->start != Code::kAtEntry) cps::StartMidway(procedure, code->start);
  if (effort >= Effort::kCold) cps::Optimize(procedure, setting);
  if (effort == Effort::kHot && procedure.Size() <= kLargestToInlineInto) {
    if (code->start == Code::kAtEntry) cps::MakeLoop(procedure);
    if (function->specialized_as != nullptr) {
      cps::AssumeArgument(procedure, *function->specialized_as);
    }
    cps::OptimizeHot(procedure, setting);
  }
  if (settings_.trace) cps::AddTracing(procedure, PrimitiveFor);
  return procedure;
}

void Tiers::CompileCold(Code* code, Effort effort,
                        codegen::Successor successor) {
  const bool counts = successor == codegen::Successor::kHotCode;
  const codegen::Assembly assembly = codegen::Select(
      ToCps(code, effort, /*has_profile=*/false),
      counts ? codegen::Profile::kGather : codegen::Profile::kNone);
  code->function->instructions =
      static_cast<uint32_t>(assembly.instructions.size());
  codegen::Link(assembly, successor, machine_, code);
}

bool Tiers::MayCompileHot(Function* function) {
  if (HotBudget::Get().HasRoomFor(function->instructions)) return true;
  function->is_hot = false;
  function->heat = -kWaitForRoom;
  return false;
}

void Tiers::CompileHot(Code* code) {
  // In a large program cold code is seldom in the cache, so each call of it
  // costs more, and compiling pays sooner.
  machine_.haste = static_cast<int>(
      std::min<size_t>(++statistics_.hot / kHotForHaste, kMostHaste));
  // Each of a function's loops could ask for code that starts there. So it must
  // first run for about as long as compiling it takes.
  if (Function* function = code->function; code->start != Code::kAtEntry) {
    function->heat =
        code->warm_up * (1 - (function->instructions / kUsualInstructions));
  }
  machine_.NoticeTimersGone();
  const bool has_profile = settings_.tiering != Tiering::kAtOnce;
  cps::Procedure procedure = ToCps(code, Effort::kHot, has_profile);
  codegen::Assembly assembly =
      codegen::Select(procedure, codegen::Profile::kFollow);
  // An inlined call is rebuilt from the machine's own registers.
  if (!procedure.inlined.empty() && !codegen::FitsMachine(assembly)) {
    procedure = ToCps(code, Effort::kCold, has_profile);
    assembly = codegen::Select(procedure, codegen::Profile::kFollow);
  }
  if (settings_.native && native::IsAvailable()) {
    const std::vector<Word*> addresses = codegen::Link(
        assembly, codegen::Successor::kNativeCode, machine_, code);
    const size_t misses =
        settings_.tiering == Tiering::kWhenHot ? kFirstMissesAllowed : 2;
    if (native::Compile(
            {procedure, assembly, addresses, machine_, code, has_profile,
             misses << std::min<size_t>(code->function->wrong_guesses, 24)})) {
      ++statistics_.native;
      return;
    }
  }
  codegen::Link(assembly, codegen::Successor::kNone, machine_, code);
}

Code* Tiers::Compile(Function* function, size_t start) {
  if (start == Code::kAtEntry && !MakeRoomToCompile(function->lambda)) {
    return nullptr;
  }
  const auto timed = TimedInto(statistics_);
  if (last_hot_ != nullptr && random_() % 2 == 0) {
    std::exchange(last_hot_, nullptr)->Invalidate();
  }
  auto* code = gc::New<Code>(function);
  code->start = start;
  code->warm_up = WarmUp();
  probing_->AssumeValue(code);
  const bool is_hot = function->is_hot || start != Code::kAtEntry ||
                      function->specialized_as != nullptr || code->warm_up == 0;
  const Effort effort = settings_.optimize ? Effort::kCold : Effort::kNone;
  if (probing_->value.is_true()) {
    const bool probed =
        start == Code::kAtEntry && function->lambda->expr->span.in_user_code();
    CompileCold(code, probed ? Effort::kProbed : effort,
                codegen::Successor::kObserver);
  } else if (HasHotTier() && is_hot &&
             (start != Code::kAtEntry || MayCompileHot(function))) {
    const gc::Bytes before = gc::GetStatistics().allocated_bytes;
    CompileHot(code);
    HotBudget::Get().Charge(code, gc::GetStatistics().allocated_bytes - before);
    if (settings_.tiering == Tiering::kAtRandom) last_hot_ = code;
  } else {
    CompileCold(code, effort, SuccessorOfCold());
  }
  return code;
}

const Code* Tiers::CompileBaseline(Function* function) {
  const auto timed = TimedInto(statistics_);
  auto* code = gc::New<Code>(function);
  code->warm_up = WarmUp();
  CompileCold(code, Effort::kNone, SuccessorOfCold());
  return code;
}

std::string Tiers::Listing(Function* function, Listed which) {
  auto* code = gc::New<Code>(function);
  const cps::Procedure procedure =
      ToCps(code, which == Listed::kCold ? Effort::kCold : Effort::kHot,
            /*has_profile=*/false);
  const codegen::Assembly assembly = codegen::Select(
      procedure, which == Listed::kCold ? codegen::Profile::kNone
                                        : codegen::Profile::kFollow);
  if (which != Listed::kNative) return codegen::Disassemble(assembly);
  const std::vector<Word*> addresses =
      codegen::Link(assembly, codegen::Successor::kNativeCode, machine_, code);
  return native::Listing({procedure, assembly, addresses, machine_, code,
                          /*has_profile=*/false, 0});
}

}  // namespace funclang
