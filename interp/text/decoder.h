// From bytes, as people save them, to UTF-8 with LF line ends.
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

  // Whether the input held a NUL, which no text file does.
  bool looks_binary() const { return looks_binary_; }

 private:
  enum class Encoding : uint8_t { kUnknown, kUtf8, kUtf16Little, kUtf16Big };

  void Drain(bool at_end, std::string& text);
  size_t DetectEncoding();
  // These return how many bytes they took: none if they need more.
  size_t TakeUtf8(std::string_view bytes, bool at_end, std::string& text);
  size_t TakeUtf16(std::string_view bytes, bool at_end, std::string& text);
  void Emit(char32_t c, std::string& text);

  Encoding encoding_ = Encoding::kUnknown;
  std::string waiting_;
  bool after_return_ = false;
  bool looks_binary_ = false;
};

std::string Decode(std::string_view bytes);

}  // namespace funclang

#endif  // INTERP_TEXT_DECODER_H_
