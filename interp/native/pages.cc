#include "interp/native/pages.h"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

#include "gc/safepoint.h"
#include "gc/system.h"

namespace funclang::native {
namespace {

constexpr size_t kPage = 4096;
constexpr size_t kChunk = 15 * kPage;
constexpr size_t kCacheLine = 64;
// Code goes in a window this far above the program's data, or else below it.
constexpr size_t kDistance = size_t{1200} << 20;
constexpr size_t kWindow = size_t{512} << 20;

bool forbidden = false;
size_t bytes_in_use = 0;

void* MapNearby(size_t size) {
  constexpr int kTries = 32;
  static size_t cursor = 0;
  const uintptr_t anchor =
      std::bit_cast<uintptr_t>(&gc::pending_requests) & ~(kPage - 1);
  for (int tries = 0; tries < kTries; ++tries) {
    const uintptr_t window =
        tries < kTries / 2 ? anchor + kDistance : anchor - kDistance;
    void* wanted = std::bit_cast<void*>(window + (cursor % kWindow));
    void* got = gc::MapPages(size, wanted);
    if (got == nullptr) return nullptr;
    if (got == wanted) {
      cursor += size;
      return got;
    }
    gc::UnmapPages(got, size);
    cursor += kWindow / (kTries / 2);
  }
  return nullptr;
}

size_t RoundUp(size_t bytes, size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

bool Seal(uint8_t* start, size_t size) {
  if (gc::ProtectPages(start, size, gc::PageUse::kExecute)) return true;
  forbidden = errno != ENOMEM;
  return false;
}

bool Unseal(uint8_t* start, size_t size) {
  return gc::ProtectPages(start, size, gc::PageUse::kWrite);
}

}  // namespace

// A page that other functions share must become executable again. A host may
// have forbidden that since they were written, so it is tried on a spare page.
bool Pages::MaySeal() {
  uint8_t* spare = start_ + size_ - kPage;
  return Seal(spare, kPage) && Unseal(spare, kPage);
}

std::shared_ptr<Pages> Pages::Add(size_t bytes,
                                  absl::FunctionRef<bool(uint8_t*)> write) {
  static auto& newest = *new std::weak_ptr<Pages>;
  bytes = RoundUp(bytes, kCacheLine);
  std::shared_ptr<Pages> chunk = newest.lock();
  if (chunk == nullptr || chunk->used_ + bytes + kPage > chunk->size_) {
    const size_t size = RoundUp(std::max(bytes, kChunk), kPage) + kPage;
    auto* start = static_cast<uint8_t*>(MapNearby(size));
    if (start == nullptr) return nullptr;
    newest = chunk = std::shared_ptr<Pages>(new Pages(start, size));
  }
  uint8_t* code = chunk->start_ + chunk->used_;
  uint8_t* first_page = code - (chunk->used_ % kPage);
  const size_t span = RoundUp(code + bytes - first_page, kPage);
  const bool shares_page = first_page != code;
  if (shares_page && !(chunk->MaySeal() && Unseal(first_page, kPage))) {
    return nullptr;
  }
  chunk->used_ += bytes;
  bytes_in_use += bytes;
  const bool written = write(code);
  if (Seal(first_page, span)) return written ? chunk : nullptr;
  if (!shares_page) return nullptr;
  std::perror("funclang: machine code can no longer be run");
  std::abort();
}

bool Pages::Forbidden() { return forbidden; }
size_t Pages::BytesInUse() { return bytes_in_use; }

Pages::~Pages() {
  gc::UnmapPages(start_, size_);
  bytes_in_use -= used_;
}

}  // namespace funclang::native
