#include "interp/native/native.h"

#include <memory>
#include <utility>
#include <vector>

#include "gc/heap.h"
#include "gc/roots.h"
#include "interp/native/emitter.h"
#include "interp/native/pages.h"
#include "interp/native/stubs.h"

namespace funclang::native {
namespace {

// Frees each function's machine code when the collector finds its Code dead.
class Owner : public gc::Listener {
 public:
  void Keep(const Code* code, std::unique_ptr<NativeCode> native) {
    gc::AddOutside(BytesOf(*native));
    kept_.emplace_back(code, std::move(native));
  }

 private:
  // Beside its pages, which count themselves.
  static size_t BytesOf(const NativeCode& native) {
    return native.detours.size() * sizeof(Detour);
  }

  void AfterMarking() override {
    std::erase_if(kept_, [](const auto& entry) {
      if (Survives(entry.first)) return false;
      gc::RemoveOutside(BytesOf(*entry.second));
      return true;
    });
  }

  std::vector<std::pair<const Code*, std::unique_ptr<NativeCode>>> kept_;
};

// Every variable needs a home.
bool Fits(const Job& job) {
  constexpr size_t kMostInstructions = 20'000;
  return job.assembly.instructions.size() <= kMostInstructions &&
         codegen::FitsMachine(job.assembly);
}

std::unique_ptr<Emitter> Emit(const Job& job, const Stubs& stubs,
                              bool listing) {
  constexpr int kMostTries = 4;
  Assumptions assumptions;
  for (int tries = 0;; ++tries) {
    auto emitter = std::make_unique<Emitter>(
        job, stubs, tries < kMostTries ? &assumptions : nullptr, listing);
    if (emitter->Run()) return emitter;
  }
}

}  // namespace

bool IsAvailable() {
  return asmjit::Environment::host().arch() == asmjit::Arch::kX64 &&
         !Pages::Forbidden();
}

bool Compile(const Job& job) {
  const Stubs* stubs = Fits(job) ? Stubs::Get(job.machine) : nullptr;
  if (stubs == nullptr) return false;
  std::unique_ptr<NativeCode> native =
      Emit(job, *stubs, /*listing=*/false)->Finish();
  if (native == nullptr) return false;
  static auto* const owner = new Owner;
  owner->Keep(job.code, std::move(native));
  return true;
}

std::string Listing(const Job& job) {
  return Fits(job) ? Emit(job, Stubs(), /*listing=*/true)->Listing()
                   : "; too large for native code\n";
}

}  // namespace funclang::native
