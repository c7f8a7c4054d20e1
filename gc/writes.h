// Which pages of watched cells have been written to since the last collection.

#ifndef GC_WRITES_H_
#define GC_WRITES_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace funclang::gc {

// Boehm cuts each page into cells of one size, from its start.
inline constexpr int kPageBits = 12;
inline constexpr size_t kPageBytes = size_t{1} << kPageBits;

// A flag for each page, found by the low 16 bits of the page's number. Pages
// that share one are only read more often than they need be.
inline std::array<bool, size_t{1} << 16> written_pages;

inline bool& WrittenFlagOf(const void* cell) {
  return written_pages[static_cast<uint16_t>(
      reinterpret_cast<uintptr_t>(cell) >> kPageBits)];
}

// For a change to a field of a watched object, before the next safe point.
inline void NoteWrite(const void* field) { WrittenFlagOf(field) = true; }

}  // namespace funclang::gc

#endif  // GC_WRITES_H_
