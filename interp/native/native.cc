#include "interp/native/native.h"

#include <memory>
#include <utility>
#include <vector>

#include "gc/roots.h"
#include "interp/native/emitter.h"
#include "interp/native/pages.h"
#include "interp/native/stubs.h"

namespace funclang::native {
namespace {

// Frees each function's machine code when the collector finds its Code dead.
class Owner : public gc::Listener {
 public:
  static Owner& Get() {
    static auto* const owner = new Owner;
    return *owner;
  }

  void Keep(const Code* code, std::unique_ptr<NativeCode> native) {
    bytes_ += BytesOf(*native);
    kept_.emplace_back(code, std::move(native));
  }
  size_t bytes() const { return bytes_; }

 private:
  // Beside its pages. A deque takes a block or two more than it needs.
  static size_t BytesOf(const NativeCode& native) {
    constexpr size_t kSlack = 1024;
    return (native.detours.size() * sizeof(Detour)) + kSlack;
  }

  void AfterMarking() override {
    std::erase_if(kept_, [this](const auto& entry) {
      if (Survives(entry.first)) return false;
      bytes_ -= BytesOf(*entry.second);
      return true;
    });
  }

  size_t bytes_ = 0;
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

bool IsAvailable() { return !Pages::Forbidden(); }

bool Compile(const Job& job) {
  const Stubs* stubs = Fits(job) ? Stubs::Get(job.machine) : nullptr;
  if (stubs == nullptr) return false;
  std::unique_ptr<NativeCode> native =
      Emit(job, *stubs, /*listing=*/false)->Finish();
  if (native == nullptr) return false;
  Owner::Get().Keep(job.code, std::move(native));
  return true;
}

size_t BytesInUse() { return Pages::BytesInUse() + Owner::Get().bytes(); }

std::string Listing(const Job& job) {
  return Fits(job) ? Emit(job, Stubs(), /*listing=*/true)->Listing()
                   : "; too large for native code\n";
}

}  // namespace funclang::native
