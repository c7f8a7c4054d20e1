#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

#include "gtest/gtest.h"
#include "interp/text/decoder.h"
#include "interp/text/diagnostic.h"
#include "interp/text/lexical.h"
#include "interp/text/number_text.h"

namespace funclang {
namespace {

using std::string_view_literals::operator""sv;

TEST(NumberText, ReadsBackAsItPrints) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 100'000; ++i) {
    // Any bits at all, and then the sizes that print without an exponent.
    const double number =
        i % 2 == 0 ? std::bit_cast<double>(random())
                   : std::ldexp(static_cast<double>(random() >> (i % 60)),
                                (i % 90) - 80);
    if (!std::isfinite(number)) continue;
    ASSERT_EQ(ParseNumber(FormatNumber(number)), number);
    ASSERT_EQ(ParseNumber(FormatClassicNumber(number)), number);
  }
}

TEST(NumberText, Layout) {
  EXPECT_EQ(FormatNumber(1e20), "100000000000000000000");
  EXPECT_EQ(FormatNumber(-1.5e-7), "-1.5e-7");
  EXPECT_EQ(FormatNumber(5e-324), "5e-324");
  EXPECT_EQ(FormatClassicNumber(500000500000), "5.000005E11");
  EXPECT_EQ(FormatJavaDouble(9999999), "9999999.0");
  EXPECT_EQ(FormatJavaDouble(0), "0.0");
  EXPECT_EQ(FormatCount(1000000), "1,000,000");
  EXPECT_EQ(FormatSize(1536 << 20), "1.5G");
}

TEST(NumberText, OnlyDecimalsAreNumbers) {
  for (const char* text :
       {"", "-", ".", "1e", "1+", "0x10", "inf", "nan", " 1"}) {
    EXPECT_FALSE(ParseNumber(text)) << text;
  }
  EXPECT_EQ(ParseNumber("1e999"), INFINITY);
}

TEST(Decoder, PiecesOfAnySizeGiveTheSameText) {
  for (const std::string_view bytes :
       {"\xEF\xBB\xBF\xF0\x9F\x98\x80\r\n\xE9\r"sv,
        "\xFF\xFE\x3D\xD8\x00\xDE\r\0\n\0\xE9\0\r\0"sv}) {
    Decoder decoder;
    std::string text;
    for (const char& byte : bytes) decoder.Feed({&byte, 1}, text);
    decoder.Finish(text);
    EXPECT_EQ(text, "😀\r\né\r");
    EXPECT_EQ(Decode(bytes), text);
    EXPECT_EQ(DecodeSource(bytes), "😀\né\n");
  }
}

TEST(Decoder, WaitsOnlyForTheRestOfACharacter) {
  for (const auto& [bytes, wanted] :
       {std::pair{"é", "é"}, {"€", "€"}, {"\xA9", "©"}, {"a\xE2\x82", "a"}}) {
    std::string text;
    Decoder().Feed(bytes, text);
    EXPECT_EQ(text, wanted);
  }
}

TEST(BracketCounter, IgnoresStringsAndComments) {
  BracketCounter counter(&kFunclang);
  std::string text;
  for (const char* line : {"(a // )\n", "\")\n", "\" /* )\n", "*/\n"}) {
    EXPECT_TRUE(counter.IsOpenAfter(text += line));
  }
  EXPECT_FALSE(counter.IsOpenAfter(text += ")\n"));
}

TEST(Diagnostic, MarksThePlace) {
  const Source source = {.name = "a.fl", .text = "1\n(é bad)\n"};
  EXPECT_EQ(Render({.span = {&source, 6, 9}, .message = "No", .hint = "try"}),
            "a.fl:2:4: error: No\n"
            "  2 | (é bad)\n"
            "    |    ^^^\n"
            "  hint: try\n");
}

}  // namespace
}  // namespace funclang
