#include "interp/text/number_text.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace funclang {
namespace {

// The magnitude is d.ddd times ten to the exponent.
struct Decimal {
  std::string digits;
  int exponent = 0;
};

Decimal ShortestDecimal(double number) {
  std::array<char, 32> text{};
  std::to_chars(text.data(), text.data() + text.size(), std::fabs(number),
                std::chars_format::scientific);
  Decimal decimal;
  const char* at = text.data();
  for (; *at != 'e'; ++at) {
    if (*at != '.') decimal.digits += *at;
  }
  decimal.exponent = static_cast<int>(std::strtol(at + 1, nullptr, 10));
  return decimal;
}

std::string Positional(const Decimal& decimal) {
  if (decimal.exponent < 0) {
    return "0." + std::string(-decimal.exponent - 1, '0') + decimal.digits;
  }
  std::string text = decimal.digits;
  const size_t whole_digits = decimal.exponent + 1;
  if (text.size() > whole_digits) return text.insert(whole_digits, ".");
  text.resize(whole_digits, '0');
  return text;
}

std::string Mantissa(const Decimal& decimal) {
  return Positional({decimal.digits, 0});
}

std::string WithFraction(const std::string& text) {
  return text.find('.') == std::string::npos ? text + ".0" : text;
}

}  // namespace

std::optional<double> ParseNumber(std::string_view text) {
  size_t at = 0;
  const auto accept = [&](std::string_view choices) {
    if (at == text.size() || choices.find(text[at]) == std::string_view::npos) {
      return false;
    }
    ++at;
    return true;
  };
  const auto digits = [&] {
    const size_t start = at;
    while (at < text.size() && absl::ascii_isdigit(text[at])) ++at;
    return at - start;
  };
  accept("+-");
  size_t count = digits();
  if (accept(".")) count += digits();
  if (count == 0) return std::nullopt;
  if (accept("eE")) {
    accept("+-");
    if (digits() == 0) return std::nullopt;
  }
  double number = 0;
  if (at != text.size() ||
      !absl::SimpleAtod({text.data(), text.size()}, &number)) {
    return std::nullopt;
  }
  return number;
}

std::string FormatNumber(double number) {
  if (std::isnan(number)) return "NaN";
  if (std::fabs(number) < 1e15 && number == std::trunc(number)) {
    return absl::StrCat(static_cast<int64_t>(number));
  }
  const std::string sign = number < 0 ? "-" : "";
  if (std::isinf(number)) return sign + "Infinity";
  const Decimal decimal = ShortestDecimal(number);
  if (decimal.exponent > -7 && decimal.exponent < 21) {
    return sign + Positional(decimal);
  }
  return absl::StrFormat("%s%se%+d", sign, Mantissa(decimal), decimal.exponent);
}

std::string FormatJavaDouble(double number) {
  if (!std::isfinite(number)) return FormatNumber(number);
  const std::string sign = std::signbit(number) ? "-" : "";
  const Decimal decimal = ShortestDecimal(number);
  if (decimal.exponent >= -3 && decimal.exponent < 7) {
    return sign + WithFraction(Positional(decimal));
  }
  return absl::StrCat(sign, WithFraction(Mantissa(decimal)), "E",
                      decimal.exponent);
}

std::string FormatClassicNumber(double number) {
  const bool is_int = number >= INT32_MIN && number <= INT32_MAX &&
                      number == std::trunc(number);
  return is_int ? FormatNumber(number) : FormatJavaDouble(number);
}

std::string FormatCount(uint64_t count) {
  std::string text = absl::StrCat(count);
  for (size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string FormatSize(uint64_t bytes) {
  double size = static_cast<double>(bytes) / 1024;
  const char* unit = "KMGT";
  for (; size >= 1024 && unit[1] != '\0'; ++unit) size /= 1024;
  return FormatNumber(std::round(size * 10) / 10) + *unit;
}

}  // namespace funclang
