// Shortens code by leaving out whole forms, so that what is left still reads as
// code: (let* (… (later [])) (set! …) …).

#ifndef INTERP_INSPECT_SHORTEN_H_
#define INTERP_INSPECT_SHORTEN_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace funclang {

struct AroundHole {
  std::string before;
  std::string after;
};

// The text must be on one line. `limit` is in code points, with two for the
// hole, and the forms nearest the hole are the last to go.
AroundHole ShortenAround(std::string_view before, std::string_view after,
                         size_t limit);
// For code with no hole. Its start is the last to go.
std::string Shorten(std::string_view code, size_t limit);

}  // namespace funclang

#endif  // INTERP_INSPECT_SHORTEN_H_
