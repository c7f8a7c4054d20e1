// A homework sheet is a transcript: each entry follows a `$`, and is followed
// by what it must print.

#ifndef TOOLS_CHECK_SHEET_H_
#define TOOLS_CHECK_SHEET_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interp/text/diagnostic.h"
#include "interp/text/language.h"

namespace funclang {

struct Sheet {
  struct Entry {
    // Otherwise it is set-up.
    bool is_test() const { return !output.empty() || error; }

    std::string text;
    std::string title;  // The same, on one line.
    uint32_t line = 0;
    std::string output;
    // If an error is wanted: text that its message must hold.
    std::optional<std::string> error;
  };

  std::vector<const Entry*> Tests() const;

  std::string name;
  std::vector<Entry> entries;
};

// Says whether an entry needs more, though its brackets have closed.
using NeedsMore = std::function<bool(std::string_view entry)>;

Result<Sheet> ParseSheet(const std::string& name, std::string_view text,
                         const Language* language, const NeedsMore& needs_more);

}  // namespace funclang

#endif  // TOOLS_CHECK_SHEET_H_
