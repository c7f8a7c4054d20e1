#include "interp/syntax/choose_language.h"

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "interp/syntax/scheme_reader.h"
#include "interp/text/lexical.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

bool HeadIs(const Syntax* form, std::initializer_list<std::string_view> names) {
  return form->is_pair() &&
         std::ranges::any_of(names, [form](std::string_view name) {
           return form->first()->Spells(name);
         });
}

// Of the library that (only (prefix library a:) a:b) or its like draws on.
const Syntax* LibraryName(const Syntax* set) {
  while (HeadIs(set, {"only", "except", "prefix", "rename", "for"}) &&
         set->length() > 1 && set->at(1)->is_pair()) {
    set = set->at(1);
  }
  return set;
}

Result<LanguageChoice> ByLangLine(const Source* source, size_t at) {
  const std::string_view text = source->text;
  const size_t begin =
      std::min(text.find_first_not_of(" \t", at + 5), text.size());
  const size_t end =
      std::min(text.find_first_of(" \t\n;(", begin), text.size());
  const std::string_view name = text.substr(begin, end - begin);
  if (name == "racket" || name == "racket/base") {
    return LanguageChoice{&kRacket};
  }
  if (name == "scheme" || name == "r7rs" || name == "sicp") {
    return LanguageChoice{&kScheme};
  }
  return Diagnostic{
      .span = {source, static_cast<uint32_t>(at), static_cast<uint32_t>(end)},
      .message = "Unknown language: #lang " + Abbreviate(name, 40),
      .hint =
          "those that run here are racket, racket/base, scheme, r7rs and sicp"};
}

}  // namespace

Result<LanguageChoice> ChooseLanguage(const Source* source) {
  const LanguageChoice same = {source->language};
  if (source->language->grammar != Grammar::kExpander) return same;
  const std::string_view text = source->text;
  const size_t at = SkipBlank(text, 0, &kScheme);
  if (text.substr(at).starts_with("#lang")) return ByLangLine(source, at);
  const std::string_view head =
      text.substr(SkipBlank(text, std::min(at + 1, text.size()), &kScheme));
  if (!text.substr(at).starts_with('#') && !head.starts_with("import") &&
      !head.starts_with("define-library")) {
    return same;
  }
  const Source as_scheme = {.text = text, .language = &kScheme};
  ReadingPlace place;
  // The libraries that a program needs may stand before it.
  size_t libraries = 0;
  Result<const Syntax*> form = ReadSchemeDatum(&as_scheme, place);
  for (; form.ok() && *form != nullptr && HeadIs(*form, {"define-library"});
       ++libraries) {
    form = ReadSchemeDatum(&as_scheme, place);
  }
  if (!form.ok() || *form == nullptr || !HeadIs(*form, {"import"})) return same;
  const SyntaxList sets = (*form)->rest()->Items();
  const auto imports =
      [&sets](std::initializer_list<std::string_view> families) {
        return std::ranges::any_of(sets, [families](const Syntax* set) {
          return HeadIs(LibraryName(set), families);
        });
      };
  if (!imports({"scheme", "srfi", "rnrs", "chezscheme"})) return same;
  return LanguageChoice{
      source->language->lexis == Lexis::kScheme ? source->language : &kScheme,
      libraries == 0 && imports({"scheme"})};
}

}  // namespace funclang
