// Strings and symbols. Lengths and indexes count code points.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string_view>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/builtins/builtins.h"
#include "interp/builtins/range.h"
#include "interp/builtins/row.h"
#include "interp/builtins/services.h"
#include "interp/text/lexical.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

// `for_each_part` calls its argument with each string, and is run twice.
Value Concatenate(auto for_each_part) {
  gc::Bytes size = 0;
  size_t length = 0;
  for_each_part([&](const String* part) {
    size += part->text().size();
    length += part->length();
  });
  if (!gc::Reserve(size)) return Value::Failed();
  String* whole = String::Uninitialized(static_cast<size_t>(size), length);
  char* end = whole->data();
  for_each_part([&](const String* part) {
    end = std::ranges::copy(part->text(), end).out;
  });
  return whole;
}

Value Append(Rest<String*> parts) {
  return Concatenate([&parts](auto take) {
    for (size_t i = 0; i < parts.size(); ++i) take(parts[i]);
  });
}

Value Join(Machine& machine, List parts, std::optional<String*> given) {
  for (Value rest = parts.value; rest.is_pair(); rest = rest.pair()->cdr) {
    if (!rest.pair()->car.Is<String>()) {
      return machine.FailType("a string", rest.pair()->car);
    }
  }
  const String* separator = given ? *given : String::New(" ");
  return Concatenate([&](auto take) {
    for (Value rest = parts.value; rest.is_pair(); rest = rest.pair()->cdr) {
      if (rest != parts.value) take(separator);
      take(rest.pair()->car.As<String>());
    }
  });
}

Value Substring(Machine& machine, String* string, uint64_t start, Bound end) {
  const std::optional<Range> range =
      CheckRange(machine, start, end, string->length());
  String* slice = range ? string->Slice(range->start, range->end) : nullptr;
  return slice != nullptr ? slice : Value::Failed();
}

// With no separator it splits at white space; with "", between all characters.
void ForEachField(std::string_view text, const String* separator, auto take) {
  gc::LongLoop loop;
  if (separator != nullptr && !separator->text().empty()) {
    for (size_t end = 0; end != std::string_view::npos && !loop.MustStop();) {
      end = text.find(separator->text());
      take(text.substr(0, end));
      if (end != std::string_view::npos) {
        text.remove_prefix(end + separator->text().size());
      }
    }
    return;
  }
  size_t start = 0;
  for (size_t at = 0; at < text.size() && !loop.MustStop();) {
    const CodePoint next = DecodeUtf8(text.substr(at));
    const bool blank = separator == nullptr && IsWhiteSpace(next.value);
    if ((blank || separator != nullptr) && at > start) {
      take(text.substr(start, at - start));
      start = at;
    }
    at += next.bytes;
    if (blank) start = at;
  }
  if (start < text.size()) take(text.substr(start));
}

Value Split(String* string, std::optional<String*> separator) {
  gc::Bytes bytes = 0;
  ForEachField(string->text(), separator.value_or(nullptr),
               [&bytes](std::string_view field) {
                 bytes += sizeof(Pair) + sizeof(String) + field.size();
               });
  if (!gc::Reserve(bytes)) return Value::Failed();
  Value fields = Value::Nil();
  Value* end = &fields;
  ForEachField(string->text(), separator.value_or(nullptr),
               [&end](std::string_view field) {
                 *end = Cons(String::New(field), Value::Nil());
                 end = &ToChange(end->pair())->cdr;
               });
  return UnlessGaveUp(fields);
}

template <typename Order>
bool StringsInOrder(String* first, String* second, Rest<String*> rest) {
  bool ordered = Order()(*first, *second);
  for (size_t i = 0; i < rest.size(); second = rest[i++]) {
    ordered = ordered && Order()(*second, *rest[i]);
  }
  return ordered;
}

Value NumberToString(Machine& machine, double number, Bound given) {
  const std::optional<int> radix = CheckRadix(machine, given);
  const Value value = Value::Number(number);
  if (!radix) return Value::Failed();
  if (radix == 10) {
    return String::New(ServicesOf(machine).language().printing ==
                               Printing::kClassic
                           ? FormatClassicNumber(number)
                           : FormatNumber(number));
  }
  if (!IsWhole(value) || std::fabs(number) >= 0x1p63) {
    return machine.FailType("a whole number of up to 63 bits", value);
  }
  std::array<char, 66> text{};
  std::to_chars(text.data(), text.data() + text.size(),
                static_cast<int64_t>(number), *radix);
  return String::New(text.data());
}

Value StringToNumber(Machine& machine, String* string, Bound given) {
  using Limits = std::numeric_limits<double>;
  const std::optional<int> radix = CheckRadix(machine, given);
  if (!radix) return Value::Failed();
  const std::string_view text = string->text();
  std::optional<double> number;
  if (radix == 10) {
    number = ParseNumber(text);
    if (text == "Infinity") number = Limits::infinity();
    if (text == "-Infinity") number = -Limits::infinity();
    if (text == "NaN") number = Limits::quiet_NaN();
  } else {
    int64_t whole = 0;
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), whole, *radix);
    if (end == text.data() + text.size() && error == std::errc()) {
      number = static_cast<double>(whole);
    }
  }
  return number ? Value::Number(*number) : Value::Boolean(false);
}

constexpr std::array kStrings = {
    Row<Param<String*>::Is>("string?", Op::kIsString),
    Row<+[](String* s) { return s->length(); }>("string-length",
                                                Op::kStringLength),
    Row<Append>("string-append"),
    Row<Substring>("substring"),
    Row<Split>("string-split"),
    Row<Join>("string-join"),
    Row<StringsInOrder<std::equal_to<>>>("string=?"),
    Row<StringsInOrder<std::less<>>>("string<?"),
    Row<StringsInOrder<std::greater<>>>("string>?"),
    Row<StringsInOrder<std::less_equal<>>>("string<=?"),
    Row<StringsInOrder<std::greater_equal<>>>("string>=?"),
    Row<NumberToString>("number->string"),
    Row<StringToNumber>("string->number"),
    Row<Param<Symbol*>::Is>("symbol?", Op::kIsSymbol),
    Row<+[](Symbol* symbol) -> Value {
      if (!gc::Reserve(symbol->size)) return Value::Failed();
      return String::New(symbol->text());
    }>("symbol->string", Op::kSymbolToString),
    Row<+[](String* s) -> Value {
      const Symbol* symbol = Symbol::InternWithinLimit(s->text());
      return symbol != nullptr ? symbol : Value::Failed();
    }>("string->symbol"),
};

}  // namespace

std::span<const Primitive> StringPrimitives() { return kStrings; }

}  // namespace funclang
