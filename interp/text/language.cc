#include "interp/text/language.h"

#include <array>

#include "absl/strings/ascii.h"

namespace funclang {

constexpr Language kFunclang = {.name = "funclang",
                                .lexis = Lexis::kFunclang,
                                .comment = ';',
                                .grammar = Grammar::kExpander,
                                .builtins = Builtins::kFunclang};

constexpr Language kScheme = {.name = "scheme",
                              .lexis = Lexis::kScheme,
                              .comment = ';',
                              .grammar = Grammar::kExpander,
                              .truth = Truth::kAllButFalse,
                              .numbers = Numbers::kExact,
                              .builtins = Builtins::kScheme,
                              .printing = Printing::kScheme,
                              .shows_exactness = true,
                              .prints_values = false};

constexpr Language kRacket = [] {
  Language racket = kScheme;
  racket.name = "racket";
  racket.prints_values = true;
  racket.prompts_forms = true;
  return racket;
}();

namespace {

constexpr Language kFlang = {.name = "flang",
                             .lexis = Lexis::kBrackets,
                             .comment = ';',
                             .grammar = Grammar::kFlang,
                             .numbers = Numbers::kExact,
                             .unbound = "free identifier"};

constexpr Language kAfun = {.name = "afun",
                            .lexis = Lexis::kBrackets,
                            .comment = ';',
                            .grammar = Grammar::kAfun};

constexpr Language kV4 = {.name = "v4",
                          .lexis = Lexis::kNone,
                          .comment = '%',
                          .grammar = Grammar::kV,
                          .truth = Truth::kAllButZero,
                          .numbers = Numbers::kWhole};

constexpr std::array kLanguages = {&kFunclang, &kScheme, &kFlang, &kAfun, &kV4};

}  // namespace

const Language* LanguageNamed(std::string_view name) {
  const std::string lower = absl::AsciiStrToLower(std::string(name));
  for (const Language* language : kLanguages) {
    if (language->name == lower) return language;
  }
  return nullptr;
}

const Language* LanguageOfFile(std::string_view path) {
  const size_t dot = path.rfind('.');
  const Language* named = dot == std::string_view::npos
                              ? nullptr
                              : LanguageNamed(path.substr(dot + 1));
  // Courses keep Funclang in files that are named as Scheme.
  return named != nullptr && named != &kScheme ? named : &kFunclang;
}

std::string ListLanguages() {
  std::string list;
  for (const Language* language : kLanguages) {
    if (!list.empty()) list += language == kLanguages.back() ? " or " : ", ";
    list += language->name;
  }
  return list;
}

}  // namespace funclang
