// The reports. A submission chooses its name, its output and its messages, so
// each format makes sure that those stay text.

#ifndef TOOLS_CHECK_FORMATS_H_
#define TOOLS_CHECK_FORMATS_H_

#include <cstdint>
#include <span>
#include <string>

#include "tools/check/outcome.h"
#include "tools/check/sheet.h"

namespace funclang {

enum class Format : uint8_t { kText, kTap, kGradescope, kCsv };

// Each outcome has a verdict for every test.
std::string MakeReport(Format format, const Sheet& sheet,
                       std::span<const Outcome> outcomes);

}  // namespace funclang

#endif  // TOOLS_CHECK_FORMATS_H_
