// From bytes, as people save them, to UTF-8.
//
// A byte-order mark picks UTF-16. Otherwise the bytes are UTF-8, and any that
// are not are Windows-1252. Input may arrive in pieces, as from a pipe.

#ifndef INTERP_TEXT_DECODER_H_
#define INTERP_TEXT_DECODER_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace funclang {

class Decoder {
 public:
  // Appends to `text` what can be decoded so far.
  void Feed(std::string_view bytes, std::string& text);
  // Appends the rest, at the end of the input.
  void Finish(std::string& text) { Drain(/*at_end=*/true, text); }

 private:
  enum class Encoding : uint8_t { kUnknown, kUtf8, kUtf16Little, kUtf16Big };

  void Drain(bool at_end, std::string& text);
  size_t DetectEncoding();
  // These return how many bytes they took: none if they need more.
  static size_t TakeUtf8(std::string_view bytes, bool at_end,
                         std::string& text);
  size_t TakeUtf16(std::string_view bytes, bool at_end,
                   std::string& text) const;

  Encoding encoding_ = Encoding::kUnknown;
  std::string waiting_;
};

std::string Decode(std::string_view bytes);

// Turns each CRLF and each lone CR into LF, which is how source text is held.
std::string WithLineFeeds(std::string text);

inline std::string DecodeSource(std::string_view bytes) {
  return WithLineFeeds(Decode(bytes));
}

}  // namespace funclang

#endif  // INTERP_TEXT_DECODER_H_
