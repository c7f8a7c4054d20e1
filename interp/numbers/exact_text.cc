#include "interp/numbers/exact_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <utility>

#include "absl/strings/ascii.h"
#include "gc/heap.h"
#include "interp/numbers/arithmetic.h"
#include "interp/numbers/big.h"
#include "interp/numbers/gmp_scope.h"
#include "interp/text/number_text.h"

namespace funclang::numbers {
namespace {

constexpr double kDigitsPerWord = 19;

// Beside the usual, it needs three copies of the digits, at a byte each.
double CopiesWithText(int radix) {
  return GmpScope::kUsualCopies + (3 * 8 / std::log2(radix));
}

bool AreDigits(std::string_view text, int radix) {
  return !text.empty() && std::ranges::all_of(text, [radix](char c) {
    return (absl::ascii_isdigit(c) && c - '0' < radix) ||
           (absl::ascii_islower(c) && c - 'a' + 10 < radix);
  });
}

std::string Joined(std::string_view top, std::string_view bottom) {
  std::string text;
  text.reserve(top.size() + 1 + bottom.size());
  text.append(top).append("/").append(bottom);
  return text;
}

// top / bottom, times ten to the power.
std::optional<Value> Exactly(bool negative, std::string_view top,
                             std::string_view bottom, int radix,
                             double power = 0) {
  if (!AreDigits(top, radix) || !AreDigits(bottom, radix) ||
      bottom.find_first_not_of('0') == std::string_view::npos) {
    return std::nullopt;
  }
  if (int64_t word = 0;
      bottom == "1" && power == 0 &&
      std::from_chars(top.data(), top.data() + top.size(), word, radix).ec ==
          std::errc()) {
    return FromInt64(negative ? -word : word);
  }
  const double words =
      (static_cast<double>(top.size() + bottom.size()) + std::fabs(power)) /
      kDigitsPerWord;
  GmpScope gmp;
  if (!gmp.Reserve(words * std::log10(radix), CopiesWithText(radix))) {
    return std::nullopt;
  }
  const std::optional<mpq_class> fraction =
      gmp.UnlessStopped(words, [=, text = Joined(top, bottom)] {
        mpq_class result(text, radix);
        mpz_class scale;
        mpz_ui_pow_ui(scale.get_mpz_t(), 10,
                      static_cast<mp_bitcnt_t>(std::fabs(power)));
        (power < 0 ? result.get_den() : result.get_num()) *=
            negative ? mpz_class(-scale) : scale;
        result.canonicalize();
        return result;
      });
  return fraction ? std::optional(FromFraction(*fraction)) : std::nullopt;
}

// Text with no sign that ParseNumber accepts, such as 1.25e3.
std::optional<Value> DecimalExactly(bool negative, std::string digits) {
  double power = 0;
  if (const size_t e = digits.find('e'); e != std::string::npos) {
    power = std::strtod(&digits[e + 1], nullptr);
    digits.resize(e);
  }
  if (const size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    power -= static_cast<double>(digits.size() - point);
  }
  return Exactly(negative, digits, "1", 10, power);
}

// In another radix there is no exponent, since e may be a digit.
std::optional<Value> WithPoint(bool negative, std::string digits, int radix) {
  const size_t point = digits.find('.');
  if (point == std::string::npos) return std::nullopt;
  digits.erase(point, 1);
  return Exactly(negative, digits,
                 "1" + std::string(digits.size() - point, '0'), radix);
}

// With as few digits after the point as read back to the same double.
std::string FormatWithPoint(double magnitude, int radix) {
  const GmpScope gmp;
  const mpq_class exact = magnitude;
  mpz_class scale = radix;
  for (size_t places = 1;; ++places, scale *= radix) {
    const mpz_class nearest((exact * scale) + mpq_class(1, 2));
    if (Round(nearest.get_mpz_t(), scale.get_mpz_t()) != magnitude) continue;
    std::string digits = nearest.get_str(radix);
    digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
    return digits.insert(digits.size() - places, ".");
  }
}

// In lower case, and with no prefix. `exactness` is e, i or nothing.
std::optional<Value> ParseReal(std::string text, int radix, char exactness) {
  const bool negative = text.starts_with('-');
  const bool has_sign = negative || text.starts_with('+');
  if (has_sign) text.erase(0, 1);
  const auto inexact = [negative](double x) {
    return Value::Inexact(negative ? -x : x);
  };
  if (has_sign && exactness != 'e' && (text == "inf.0" || text == "nan.0")) {
    return inexact(text[0] == 'i' ? HUGE_VAL : std::nan(""));
  }
  const size_t slash = text.find('/');
  if (slash != std::string::npos || AreDigits(text, radix)) {
    const std::string_view all = text;
    const std::optional<Value> exact = Exactly(
        negative, all.substr(0, slash),
        slash == std::string::npos ? "1" : all.substr(slash + 1), radix);
    return exact && exactness == 'i' ? inexact(std::fabs(ToDouble(*exact)))
                                     : exact;
  }
  if (radix != 10) {
    const std::optional<Value> exact = WithPoint(negative, text, radix);
    return exact && exactness != 'e' ? inexact(std::fabs(ToDouble(*exact)))
                                     : exact;
  }
  if (text.find_first_of("+-") == 0) return std::nullopt;
  // Earlier reports had a letter for each precision.
  std::ranges::replace_if(
      text, [](char c) { return c == 's' || c == 'f' || c == 'd' || c == 'l'; },
      'e');
  const std::optional<double> number = ParseNumber(text);
  if (!number) return std::nullopt;
  return exactness == 'e' ? DecimalExactly(negative, text) : inexact(*number);
}

}  // namespace

std::optional<Value> Parse(std::string_view text, int radix) {
  // Most words are names, and are soon turned away.
  if (text.empty() || (radix == 10 && static_cast<uint8_t>(text[0]) > '9')) {
    return std::nullopt;
  }
  gc::Outside copies;
  if (!copies.Resize(gc::Bytes{2} * text.size())) return std::nullopt;
  std::string lower(text);
  absl::AsciiStrToLower(&lower);
  char exactness = 0;
  for (bool has_radix = false; lower.size() > 2 && lower[0] == '#';
       lower.erase(0, 2)) {
    constexpr std::string_view kRadixLetters = "..b.....o.d.....x";
    const size_t named =
        lower[1] == '.' ? std::string::npos : kRadixLetters.find(lower[1]);
    if (named != std::string::npos && !std::exchange(has_radix, true)) {
      radix = static_cast<int>(named);
    } else if ((lower[1] == 'e' || lower[1] == 'i') && exactness == 0) {
      exactness = lower[1];
    } else {
      return std::nullopt;
    }
  }
  return ParseReal(std::move(lower), radix, exactness);
}

std::string FormatExact(Value exact, int radix) {
  const auto words = static_cast<double>(SizeOf(exact));
  if (exact.is_integer() && radix == 10) return std::to_string(exact.integer());
  GmpScope gmp;
  if (!gmp.Reserve(words, CopiesWithText(radix))) return "...";
  return gmp
      .UnlessStopped(
          words, [radix, x = ToFraction(exact)] { return x.get_str(radix); })
      .value_or("...");
}

std::string FormatInexact(double number, int radix) {
  if (std::isnan(number)) return "+nan.0";
  if (std::isinf(number)) return number < 0 ? "-inf.0" : "+inf.0";
  if (radix != 10) {
    return (std::signbit(number) ? "-" : "") +
           FormatWithPoint(std::fabs(number), radix);
  }
  std::string text =
      (number == 0 && std::signbit(number) ? "-" : "") + FormatNumber(number);
  if (text.find('.') != std::string::npos) return text;
  return text.insert(std::min(text.find('e'), text.size()), ".0");
}

}  // namespace funclang::numbers
