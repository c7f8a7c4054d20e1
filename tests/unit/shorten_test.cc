#include "interp/inspect/shorten.h"

#include <cstddef>
#include <string>
#include <string_view>

#include "gtest/gtest.h"

namespace funclang {
namespace {

std::string Label(std::string_view text, size_t limit) {
  const size_t hole = text.find("[]");
  const AroundHole label =
      ShortenAround(text.substr(0, hole), text.substr(hole + 2), limit);
  return label.before + "[]" + label.after;
}

TEST(Shorten, LeavesWhatFits) {
  EXPECT_EQ(Label("(+ 1 [])", 8), "(+ 1 [])");
  EXPECT_EQ(Shorten("(f x)", 5), "(f x)");
}

TEST(Shorten, KeepsWhatIsNearestTheHole) {
  EXPECT_EQ(Label("(list 100 200 300 400 [] 500 600 700)", 22),
            "(list … 300 400 [] …)");
  EXPECT_EQ(Label("(let* ((earlier 1) (later [])) (set! n 2) (f n))", 26),
            "(let* (… (later [])) …)");
  EXPECT_EQ(Label("(handle [] ((flip k) (k #t)) ((return v) v))", 30),
            "(handle [] ((flip …) …) …)");
}

TEST(Shorten, KeepsTheOutermostFormAndTheInnermost) {
  EXPECT_EQ(Label("(first (second (third (fourth (fifth [])))))", 24),
            "(first … (fifth []) …)");
}

TEST(Shorten, BracketsInStringsAreText) {
  EXPECT_EQ(Label(R"x((list "((" #\( 100000 [] ")" 200000))x", 24),
            R"x((list … #\( 100000 [] …))x");
}

TEST(Shorten, OtherLanguages) {
  EXPECT_EQ(Label("+(1000000, 2000000, [], 3000000)", 22),
            "+(1000000, … [], …)");
}

TEST(Shorten, WithNoHole) {
  EXPECT_EQ(Shorten("(if (= n 0) 1 (* n (fact (- n 1))))", 22),
            "(if (= n 0) 1 (* …))");
  EXPECT_EQ(Shorten(std::string(100, 'x'), 10), "xxxxxxxxxx...");
}

}  // namespace
}  // namespace funclang
