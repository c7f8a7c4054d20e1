// CPS, its printer, and code generation.

#include <string>

#include "absl/strings/match.h"
#include "gc/heap.h"
#include "interp/builtins/builtins.h"
#include "interp/codegen/assembly.h"
#include "interp/cps/passes.h"
#include "interp/cps/verify.h"
#include "tests/unit/fixture.h"

namespace funclang {
namespace {

class CpsTest : public SessionTest {
 protected:
  cps::Procedure Baseline(const char* function) {
    return cps::MakeBaseline(Evaluate(function).closure()->function->lambda,
                             PrimitiveFor);
  }
};

TEST_F(CpsTest, VerifierFindsEachKindOfDamage) {
  const cps::Procedure good = Baseline("(lambda (f x) (f) x)");
  EXPECT_TRUE(cps::Verify(good).ok());
  const auto verdict = [&good](auto damage) {
    cps::Procedure bad = good;
    damage(bad, std::get<cps::Call>(bad.continuations[0].exit));
    return std::string(cps::Verify(bad).message());
  };
  using cps::Call;
  using cps::Procedure;
  EXPECT_EQ(verdict([](Procedure&, Call& call) { call.next = 0; }),
            "k0: goes up, and not to a loop");
  EXPECT_EQ(
      verdict([](Procedure& p, Call&) { p.continuations[1].parameters = {}; }),
      "k0: passes the wrong number of arguments");
  EXPECT_EQ(
      verdict([](Procedure& p, Call&) { p.continuations[1].parameters = {0}; }),
      "k1: binds a variable again");
  EXPECT_EQ(
      verdict([](Procedure& p, Call& call) { call.callee.var = p.NewVar(); }),
      "k0: a variable is used out of scope");
  EXPECT_EQ(
      verdict([](Procedure&, Call& call) { call.plan->saved[0].atom = {}; }),
      "k0: its frame lacks a live variable");
}

TEST_F(CpsTest, VerifierChecksThePlansOfHotCode) {
  cps::Procedure good = Baseline(
      "(lambda (f x) (let ((get (lambda () x))) (f) (list (get) get)))");
  auto* untimed = gc::New<Global>(Symbol::Intern("untimed"));
  untimed->Define(Value::Boolean(true));
  cps::OptimizeHot(good, {PrimitiveFor, gc::New<Code>(good.function), untimed,
                          /*has_profile=*/false});
  EXPECT_TRUE(cps::Verify(good).ok());
  const auto verdict = [&good](auto damage) {
    cps::Procedure bad = good;
    damage(std::get<cps::Call>(bad.continuations[0].exit).plan->saved);
    return std::string(cps::Verify(bad).message());
  };
  EXPECT_EQ(verdict([](auto& saved) { saved.clear(); }),
            "k0: its frame lacks a live variable");
  EXPECT_EQ(verdict([&good](auto& saved) {
              saved.back().unmade = good.FunctionOf(saved.back().atom);
              saved.back().unmade_as = saved.back().atom.var;
            }),
            "k0: its frame could give one closure two identities");
}

TEST_F(CpsTest, PrintsWithoutAdministrativeRedexes) {
  EXPECT_EQ(Show(Stage::kCps, "(define (f x) (g (+ 1 (g x))))"),
            "(define f (lambda (k x) (g (lambda (v) (g k (+ 1 v))) x)))\n");
}

class CodegenTest : public SessionTest {
 protected:
  std::string Compile(const char* function) {
    return session().tiers().Listing(Evaluate(function).closure()->function,
                                     Tiers::Listed::kCold);
  }
};

TEST_F(CodegenTest, FoldsConstantsButNotFailures) {
  EXPECT_EQ(Compile("(lambda (x) (if (< 1 2) (* x (+ 1 2)) (x)))"),
            "   0  return (* r1 3)\n");
  EXPECT_EQ(Compile("(lambda () (car 1))"), "   0  return (car 1)\n");
}

TEST_F(CodegenTest, FramesHoldOnlyLiveValues) {
  EXPECT_EQ(Compile("(lambda (f dead live) (+ live (f dead)))"),
            "   0  call (r1 r2) saving [r3]\n"
            "   1  r1 = resume restoring [r3]\n"
            "   2  return (+ r3 r1)\n");
}

TEST_F(CodegenTest, LoopsAreJumpsAndTestsAreBranches) {
  const std::string code =
      Compile("(lambda (n) (do ((i 0 (+ i 1))) ((not (< i n)) i)))");
  EXPECT_TRUE(absl::StrContains(code, "unless (< r2 r1)")) << code;
  EXPECT_TRUE(absl::StrContains(code, "r2 = (+ r2 1)\n   5  loop to 3\n"))
      << code;
}

TEST_F(CodegenTest, ExtensionsLeaveNoTraceInOtherCode) {
  const char* function = "(lambda (f n) (if (< n 2) n (+ (f (- n 1)) 1)))";
  const std::string before = Compile(function);
  Evaluate(
      "(ldefine z 1) (define (g) z) (dynamic g) [g] (z.g) [x | x <- '(1)]");
  EXPECT_EQ(Compile(function), before);
  EXPECT_EQ(Compile("(lambda (n) (-n 1))"), "   0  return (- r1 1)\n");
}

}  // namespace
}  // namespace funclang
