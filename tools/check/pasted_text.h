// A sheet has often been through a word processor or a PDF. This undoes what
// those do to quotes, dashes, spaces and pairs of letters.

#ifndef TOOLS_CHECK_PASTED_TEXT_H_
#define TOOLS_CHECK_PASTED_TEXT_H_

#include <string>
#include <string_view>

namespace funclang {

std::string Straightened(std::string_view text);

// The same, but a string that has plain quotes was left alone, so only its
// ligatures change.
std::string StraightenedCode(std::string_view text);

}  // namespace funclang

#endif  // TOOLS_CHECK_PASTED_TEXT_H_
