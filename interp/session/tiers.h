// Compiles a function as well as it has earned.
//
//   cold      At its first call: quickly, with counters. It notes what it sees.
//   hot       With calls inlined, and then to native code, for what it saw.
//   baseline  With no assumptions, for calls that are pending when one fails.

#ifndef INTERP_SESSION_TIERS_H_
#define INTERP_SESSION_TIERS_H_

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>

#include "gc/duration.h"
#include "gc/heap.h"
#include "interp/codegen/assembly.h"
#include "interp/cps/terms.h"
#include "interp/machine/code.h"
#include "interp/machine/machine.h"
#include "interp/session/settings.h"

namespace funclang {

class Tiers {
 public:
  enum class Listed : uint8_t { kCold, kHot, kNative };

  struct Statistics {
    size_t compiled = 0;
    size_t hot = 0;  // Among those.
    size_t native = 0;
    gc::Duration time;
  };

  Tiers(const Settings& settings, Machine& machine)
      : settings_(settings),
        machine_(machine),
        probing_(gc::New<Global>(Symbol::Intern("probing"))) {
    probing_->Define(Value::Boolean(false));
  }

  // As Host asks.
  Code* Compile(Function* function, size_t start);
  const Code* CompileBaseline(Function* function);
  static bool MayCompileHot(Function* function);

  // While on, the user's functions get probes and nothing gets hot. A change
  // drops all the code that there is, so make it while no function is running.
  void SetProbing(bool on) { probing_->Define(Value::Boolean(on)); }

  // For --emit. Hot code is shown as if every call in it had run.
  std::string Listing(Function* function, Listed which);
  const Statistics& statistics() const { return statistics_; }

 private:
  enum class Effort : uint8_t { kProbed, kNone, kCold, kHot };

  cps::Procedure ToCps(Code* code, Effort effort, bool has_profile) const;
  void CompileCold(Code* code, Effort effort, codegen::Successor successor);
  void CompileHot(Code* code);
  bool HasHotTier() const {
    return settings_.optimize && !settings_.trace &&
           settings_.tiering != Tiering::kNever;
  }
  codegen::Successor SuccessorOfCold() const {
    return HasHotTier() ? codegen::Successor::kHotCode
                        : codegen::Successor::kNone;
  }
  int64_t WarmUp();

  const Settings& settings_;
  Machine& machine_;
  Global* probing_;  // All code but the baseline assumes its value.
  Statistics statistics_;
  // For Tiering::kAtRandom.
  std::minstd_rand random_;
  Code* last_hot_ = nullptr;
};

}  // namespace funclang

#endif  // INTERP_SESSION_TIERS_H_
