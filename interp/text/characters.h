// What Unicode says of a character, and Scheme's names for some. Most comes
// from utf8proc, and the rest from tables that the build makes:
// unicode_tables.awk.

#ifndef INTERP_TEXT_CHARACTERS_H_
#define INTERP_TEXT_CHARACTERS_H_

#include <optional>
#include <string>
#include <string_view>

namespace funclang {

// By Unicode's properties of these names, which take in more than the letters.
bool IsAlphabetic(char32_t c);
bool IsUpperCase(char32_t c);
bool IsLowerCase(char32_t c);
bool IsUnicodeSpace(char32_t c);
// Of a decimal digit in any script.
std::optional<int> DigitValue(char32_t c);

char32_t UpperCase(char32_t c);
char32_t LowerCase(char32_t c);
char32_t FoldCase(char32_t c);

// These may change the length, as from ß to SS.
std::string UpperCase(std::string_view text);
std::string LowerCase(std::string_view text);
std::string FoldCase(std::string_view text);

// What follows #\ for it, such as a, space or x1f.
std::string CharacterName(char32_t c);
std::optional<char32_t> CharacterNamed(std::string_view name);
// Nothing unless the digits spell a Unicode scalar value.
std::optional<char32_t> CharacterFromHex(std::string_view digits);

}  // namespace funclang

#endif  // INTERP_TEXT_CHARACTERS_H_
