#include "interp/library/index.h"

#include <algorithm>

namespace funclang {
namespace {

#include "interp/library/index.inc"

}  // namespace

std::span<const IndexEntry> EntriesOf(std::string_view library) {
  return std::ranges::equal_range(kIndex, library, {}, &IndexEntry::library);
}

const IndexEntry* FindEntry(std::span<const IndexEntry> entries,
                            std::string_view name) {
  const auto found =
      std::ranges::lower_bound(entries, name, {}, &IndexEntry::name);
  return found != entries.end() && found->name == name ? &*found : nullptr;
}

std::vector<std::string_view> NamedLibraries() {
  std::vector<std::string_view> names;
  for (const IndexEntry& entry : kIndex) {
    if (entry.library != (names.empty() ? "" : names.back())) {
      names.push_back(entry.library);
    }
  }
  return names;
}

}  // namespace funclang
