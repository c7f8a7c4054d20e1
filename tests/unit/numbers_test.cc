// Exact arithmetic must agree with GMP's own, above all where a number changes
// its form: at 32, 53 and 64 bits.

#include <gmpxx.h>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gtest/gtest.h"
#include "interp/numbers/arithmetic.h"
#include "interp/numbers/exact_text.h"
#include "interp/print/printer.h"
#include "interp/runtime/equality.h"
#include "tests/unit/fixture.h"

namespace funclang {
namespace {

std::vector<mpz_class> Edges() {
  std::vector<mpz_class> edges = {0, 7, -10};
  for (const int bits : {1, 16, 31, 32, 53, 63, 64, 128}) {
    for (const int offset : {-1, 0, 1}) {
      const mpz_class edge = (mpz_class(1) << bits) + offset;
      edges.insert(edges.end(), {edge, -edge});
    }
  }
  return edges;
}

mpq_class Fraction(const mpz_class& top, const mpz_class& bottom) {
  mpq_class fraction(top, bottom);
  fraction.canonicalize();
  return fraction;
}

Value Exact(const mpq_class& number) {
  return numbers::Parse(number.get_str()).value_or(Value());
}

// Through a compiled function, so that the machine's fast paths are tested too.
class NumbersTest : public SessionTest {
 protected:
  using Expected = std::function<std::optional<mpq_class>(const mpz_class&,
                                                          const mpz_class&)>;

  void CheckOnEdges(const std::string& body, const Expected& expected) {
    const Value function = Evaluate("(lambda (a b) " + body + ")", &kScheme);
    for (const mpz_class& a : Edges()) {
      for (const mpz_class& b : Edges()) {
        const std::optional<mpq_class> wanted = expected(a, b);
        if (!wanted) continue;
        Result<Value> got =
            session().Call(function, std::array{Exact(a), Exact(b)});
        ASSERT_TRUE(got.ok()) << body;
        // The text shows the value, and eqv? that it has its smallest form.
        EXPECT_EQ(ToText(*got, StyleOf(kScheme)), wanted->get_str())
            << body << " of " << a.get_str() << " and " << b.get_str();
        EXPECT_TRUE(ExactEqv(*got, Exact(*wanted)));
        EXPECT_EQ(got->is_integer(),
                  wanted->get_den() == 1 && wanted->get_num().fits_sint_p());
      }
    }
  }

  void CheckDivision(const std::string& body,
                     void (*divide)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
    CheckOnEdges(body,
                 [divide](const mpz_class& a,
                          const mpz_class& b) -> std::optional<mpq_class> {
                   if (b == 0) return std::nullopt;
                   mpz_class result;
                   divide(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
                   return result;
                 });
  }
};

TEST_F(NumbersTest, RingOperationsAgreeWithGmp) {
  CheckOnEdges("(+ a b)",
               [](const auto& a, const auto& b) { return mpq_class(a + b); });
  CheckOnEdges("(- a b)",
               [](const auto& a, const auto& b) { return mpq_class(a - b); });
  CheckOnEdges("(* a b)",
               [](const auto& a, const auto& b) { return mpq_class(a * b); });
  CheckOnEdges("(gcd a b)", [](const auto& a, const auto& b) {
    return mpq_class(mpz_class(gcd(a, b)));
  });
  CheckOnEdges("(- (abs a) (expt b 3))", [](const auto& a, const auto& b) {
    return mpq_class(abs(a) - (b * b * b));
  });
  CheckOnEdges("(sqrt (* a a))",
               [](const auto& a, const auto&) { return mpq_class(abs(a)); });
}

TEST_F(NumbersTest, DivisionsAgreeWithGmp) {
  CheckDivision("(quotient a b)", mpz_tdiv_q);
  CheckDivision("(remainder a b)", mpz_tdiv_r);
  CheckDivision("(modulo a b)", mpz_fdiv_r);
  CheckDivision("(floor (/ a b))", mpz_fdiv_q);
  CheckDivision("(ceiling (/ a b))", mpz_cdiv_q);
  CheckOnEdges("(+ (/ a b) 1/3)",
               [](const auto& a, const auto& b) -> std::optional<mpq_class> {
                 if (b == 0) return std::nullopt;
                 return Fraction(a, b) + Fraction(1, 3);
               });
}

TEST_F(NumbersTest, ComparisonsAreByTrueValue) {
  const auto order = [](int sign) {
    return mpq_class(static_cast<int>(sign > 0) - static_cast<int>(sign < 0));
  };
  const std::string sign = "(cond ((< a b) -1) ((= a b) 0) ((> a b) 1))";
  CheckOnEdges(sign,
               [&](const auto& a, const auto& b) { return order(cmp(a, b)); });
  CheckOnEdges("(let ((b (inexact b))) " + sign + ")",
               [&](const auto& a, const auto& b) {
                 return order(cmp(a, std::stod(b.get_str())));
               });
}

TEST_F(NumbersTest, DoublesAreTheNearestAndComeBackExactly) {
  CheckOnEdges("(exact (inexact (+ a b)))", [](const auto& a, const auto& b) {
    return mpq_class(std::stod(mpz_class(a + b).get_str()));
  });
  // A division of doubles is rounded correctly, if they are exact themselves.
  CheckOnEdges("(exact (inexact (/ a b)))",
               [](const auto& a, const auto& b) -> std::optional<mpq_class> {
                 if (b == 0 || a != a.get_d() || b != b.get_d()) {
                   return std::nullopt;
                 }
                 return mpq_class(a.get_d() / b.get_d());
               });
}

TEST_F(NumbersTest, TextInAnyRadixReadsBack) {
  for (const mpz_class& n : Edges()) {
    for (const int radix : {2, 10, 16, 36}) {
      EXPECT_EQ(numbers::FormatExact(Exact(n), radix), n.get_str(radix));
      EXPECT_TRUE(ExactEqv(
          numbers::Parse(n.get_str(radix), radix).value_or(Value()), Exact(n)));
    }
  }
}

}  // namespace
}  // namespace funclang
