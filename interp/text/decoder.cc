#include "interp/text/decoder.h"

#include <array>
#include <bit>

#include "interp/text/unicode.h"

namespace funclang {
namespace {

char32_t FromWindows1252(unsigned char byte) {
  // From 0xA0 up it agrees with Unicode.
  constexpr std::array<char16_t, 32> kFrom0x80 = {
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
      0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
      0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
      0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  return byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
}

// Whether more bytes could still make these into one UTF-8 character.
bool MayBeCutShort(std::string_view bytes) {
  const int size = std::countl_one(static_cast<unsigned char>(bytes[0]));
  return size <= 4 && std::ssize(bytes) < size &&
         CountCodePoints(bytes.substr(1)) == 0;
}

bool MayBeginByteOrderMark(std::string_view bytes) {
  return bytes.empty() || bytes == "\xFF" || bytes == "\xFE" ||
         bytes == "\xEF" || bytes == "\xEF\xBB";
}

}  // namespace

void Decoder::Feed(std::string_view bytes, std::string& text) {
  waiting_ += bytes;
  Drain(/*at_end=*/false, text);
}

void Decoder::Drain(bool at_end, std::string& text) {
  size_t at = 0;
  if (encoding_ == Encoding::kUnknown) {
    if (!at_end && MayBeginByteOrderMark(waiting_)) return;
    at = DetectEncoding();
  }
  while (at < waiting_.size()) {
    const std::string_view rest = std::string_view(waiting_).substr(at);
    const size_t taken = encoding_ == Encoding::kUtf8
                             ? TakeUtf8(rest, at_end, text)
                             : TakeUtf16(rest, at_end, text);
    if (taken == 0) break;
    at += taken;
  }
  waiting_.erase(0, at);
}

size_t Decoder::DetectEncoding() {
  encoding_ = Encoding::kUtf8;
  if (waiting_.starts_with("\xFF\xFE")) encoding_ = Encoding::kUtf16Little;
  if (waiting_.starts_with("\xFE\xFF")) encoding_ = Encoding::kUtf16Big;
  if (encoding_ != Encoding::kUtf8) return 2;
  return waiting_.starts_with("\xEF\xBB\xBF") ? 3 : 0;
}

size_t Decoder::TakeUtf8(std::string_view bytes, bool at_end,
                         std::string& text) {
  if (const size_t valid = ValidUtf8Size(bytes); valid > 0) {
    text += bytes.substr(0, valid);
    return valid;
  }
  if (!at_end && MayBeCutShort(bytes)) return 0;
  text += EncodeUtf8(FromWindows1252(bytes[0]));
  return 1;
}

size_t Decoder::TakeUtf16(std::string_view bytes, bool at_end,
                          std::string& text) const {
  const auto unit = [&](size_t at) -> char32_t {
    const size_t high = encoding_ == Encoding::kUtf16Big ? 0 : 1;
    return (static_cast<unsigned char>(bytes[at + high]) << 8) |
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  if (bytes.size() < 2 || (IsHighSurrogate(unit(0)) && bytes.size() < 4)) {
    if (!at_end) return 0;
    text += EncodeUtf8(kReplacementCharacter);
    return bytes.size();
  }
  if (IsHighSurrogate(unit(0)) && IsLowSurrogate(unit(2))) {
    text += EncodeUtf8(JoinSurrogates(unit(0), unit(2)));
    return 4;
  }
  text += EncodeUtf8(unit(0));
  return 2;
}

std::string WithLineFeeds(std::string text) {
  size_t kept = 0;
  bool after_return = false;
  for (const char c : text) {
    if (c != '\n' || !after_return) text[kept++] = c == '\r' ? '\n' : c;
    after_return = c == '\r';
  }
  text.resize(kept);
  return text;
}

std::string Decode(std::string_view bytes) {
  Decoder decoder;
  std::string text;
  decoder.Feed(bytes, text);
  decoder.Finish(text);
  return text;
}

}  // namespace funclang
