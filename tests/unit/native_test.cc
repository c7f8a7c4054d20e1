// The hot tiers: what is inlined, what becomes machine code, and its memory.

#include "interp/native/native.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>

#include "absl/strings/match.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/inspect/views.h"
#include "tests/unit/fixture.h"

namespace funclang {
namespace {

class HotTest : public SessionTest {
 protected:
  std::string Hot(const char* function) {
    return session().tiers().Listing(Evaluate(function).closure()->function,
                                     Tiers::Listed::kHot);
  }
  size_t NativeCount() { return session().tiers().statistics().native; }

  static size_t ExecutableBytes(const char* permissions) {
    std::ifstream maps("/proc/self/maps");
    size_t bytes = 0;
    for (std::string line; std::getline(maps, line);) {
      char* end = nullptr;
      const size_t start = std::strtoull(line.c_str(), &end, 16);
      if (absl::StrContains(line, permissions)) {
        bytes += std::strtoull(end + 1, nullptr, 16) - start;
      }
    }
    return bytes;
  }
};

TEST_F(HotTest, SmallFunctionsAreInlined) {
  Evaluate("(define (square x) (* x x))");
  EXPECT_EQ(Hot("(lambda (a) (+ 1 (square a)))"),
            "   0  r1 = (* r1 r1)\n   1  return (+ 1 r1)\n");
}

TEST_F(HotTest, InliningComesBackAfterAnEngine) {
  Evaluate(R"((require "std/engine")
      (define (square x) (* x x))
      (define (work n) (if (= n 0) 0 (+ (square n) (work (- n 1)))))
      ((make-engine (lambda () (work 3))) 100 list list))");
  EXPECT_FALSE(absl::StrContains(Hot("work"), "(* r"));
  Evaluate("(work 100000)");
  EXPECT_TRUE(absl::StrContains(Hot("work"), "(* r"));
}

TEST_F(HotTest, AnEarlierTestDecidesALaterOne) {
  Evaluate("(define (head x) (if (pair? x) (car x) 'none))");
  EXPECT_FALSE(
      absl::StrContains(Hot("(lambda (l) (if (pair? l) (head l) 0))"), "none"));
}

TEST_F(HotTest, AClosureThatDoesNotEscapeIsNotMade) {
  for (const char* function :
       {"(lambda (n) (let ((add (lambda (x) (+ x n)))) (* (add 1) (add 2))))",
        "(lambda (v l) (for-each (lambda (i) (vector-set! v i 0)) l))"}) {
    const std::string code = Hot(function);
    EXPECT_FALSE(absl::StrContains(code, "closure add") ||
                 absl::StrContains(code, "closure lambda"))
        << code;
  }
  EXPECT_TRUE(
      absl::StrContains(Hot("(lambda (n f) (f (lambda () n)))"), "closure"));
}

TEST_F(HotTest, SeveralValuesNeedNoBundle) {
  Evaluate("(define (both a b) (values (+ a b) (- a b)))");
  EXPECT_EQ(
      Hot("(lambda (a b) (let-values (((x y) (both a b))) (* x y)))"),
      "   0  r3 = (+ r1 r2)\n   1  r1 = (- r1 r2)\n   2  return (* r3 r1)\n");
}

TEST_F(HotTest, MapIsCopiedForTheFunctionThatItIsGiven) {
  Evaluate(
      "(define (twice x) (* 2 x)) (do ((i 0 (+ i 1))) ((= i 20000)) (map twice "
      "'(1 2)))");
  const Specialization* copy =
      Evaluate("twice").closure()->function->specializations;
  ASSERT_NE(copy, nullptr);
  EXPECT_TRUE(absl::StrContains(
      session().tiers().Listing(copy->copy->function, Tiers::Listed::kHot),
      "(* 2 r"));
}

TEST_F(HotTest, APendingCallTakesHalfAFrame) {
  Evaluate("(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))");
  const size_t before = gc::GetStatistics().allocated_bytes;
  EXPECT_EQ(Evaluate("(sum 1000000)").number(), 500000500000);
  EXPECT_LT(gc::GetStatistics().allocated_bytes - before, 16'000'000U);
}

TEST_F(HotTest, APausedLoopShowsItsInlinedCallsAndGoesOn) {
  Evaluate(R"((define go-on #t)
      (define (spin n) (let loop ((i 0)) (if (and go-on (or (> n 0) (< i 3))) (loop (+ i 1)) n)))
      (define (middle n) (+ 1 (spin n)))
      (define (outer n) (* 2 (middle n)))
      (define (stop) (set! go-on #f))
      (do ((i 0 (+ i 1))) ((= i 20000)) (outer 0)))");
  const Value outer = Evaluate("outer");
  const Value one = Value::Integer(1);
  // It is interrupted wherever it is, so this goes on until that is in the
  // loop.
  std::string lines;
  for (bool first = true; !absl::StrContains(lines, "in spin"); first = false) {
    std::thread interrupter([] { gc::Post(gc::kInterrupt); });
    Result<Value> run =
        first ? session().Call(outer, {&one, 1}) : session().Continue();
    interrupter.join();
    ASSERT_EQ(run.error().fault, Fault::kInterrupted);
    lines = ContinuationLines({session().paused()->continuation}, 5);
  }
  EXPECT_TRUE(absl::StrContains(lines, "(+ 1 [])  ; in middle")) << lines;
  EXPECT_TRUE(absl::StrContains(lines, "(* 2 [])  ; in outer")) << lines;
  Evaluate("(stop) (define * -)");
  EXPECT_EQ(session().Continue()->number(), 4);
}

class NativeTest : public HotTest {
 protected:
  void SetUp() override {
    if (!native::IsAvailable()) GTEST_SKIP() << "no native code here";
  }
};

TEST_F(NativeTest, ARunningLoopAndAResumedFrameMoveOver) {
  Evaluate("(do ((i 0 (+ i 1))) ((= i 100000)))");
  EXPECT_EQ(NativeCount(), 1U);
  Evaluate(R"((define k #f) (define n 0)
      (begin (call/cc (lambda (c) (set! k c))) (set! n (+ n 1)) (if (< n 100000) (k 0) n)))");
  EXPECT_EQ(NativeCount(), 2U);
}

TEST_F(NativeTest, AWrongGuessIsCompiledAgainOnlyAFewTimes) {
  Evaluate(R"((define (add a b) (+ a b))
      (define (run x) (do ((i 0 (+ i 1)) (sum x (add sum x))) ((= i 100000) sum))))");
  EXPECT_EQ(Evaluate("(+ (run 1) (run 0.5) (run 2000000000) (run 1))").number(),
            200002000250002.5);
  EXPECT_GT(NativeCount(), 1U);
  EXPECT_LT(NativeCount(), 12U);
}

TEST_F(NativeTest, CodeIsPackedNeverWritableAndGoesWithItsFunction) {
  constexpr size_t kCount = 2000;
  Evaluate("(eval '(do ((i 0 (+ i 1))) ((= i 10000))))");
  gc::Collect();
  const size_t mapped = ExecutableBytes(" r-xp ");
  const size_t used = native::BytesInUse();
  Evaluate(
      R"((define kept (map (lambda (n) (eval '(lambda () (do ((i 0 (+ i 1))) ((= i 10000)))))) (iota 2000)))
      (for-each (lambda (f) (f)) kept))");
  gc::Collect();
  EXPECT_GT(NativeCount(), kCount);
  EXPECT_GT(ExecutableBytes(" r-xp "), mapped + (kCount * 64));
  EXPECT_LT(ExecutableBytes(" r-xp "), mapped + (kCount * 1024));
  EXPECT_EQ(ExecutableBytes(" rwxp "), 0U);
  const size_t grown = native::BytesInUse() - used;
  Evaluate("(define kept 0)");
  gc::Collect();
  EXPECT_LT(ExecutableBytes(" r-xp "), mapped + (kCount * 128));
  EXPECT_LT(native::BytesInUse(), used + (grown / 10));
}

// As a hardened service has it: mprotect may not add PROT_EXEC.
sock_fprog RefusingExecutableMemory() {
  static std::array<sock_filter, 6> steps = {{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[2])),
      BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  }};
  return {steps.size(), steps.data()};
}

using NativeDeathTest = NativeTest;

TEST_F(NativeDeathTest, TheInterpreterCarriesOnIfTheSystemRefuses) {
  const auto run_refused = [this] {
    // Its page is shared with the next function, and must stay executable.
    Evaluate("(define (spin) (do ((i 0 (+ i 1))) ((= i 50000) i))) (spin)");
    const sock_fprog filter = RefusingExecutableMemory();
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) != 0) {
      std::exit(2);
    }
    const Value sum =
        Evaluate("(do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((= i 50000) sum))");
    std::exit(sum.number() == 1249975000 && NativeCount() == 1 &&
                      !native::IsAvailable() &&
                      Evaluate("(spin)").number() == 50000
                  ? 7
                  : 1);
  };
  EXPECT_EXIT(run_refused(), testing::ExitedWithCode(7), "^$");
}

}  // namespace
}  // namespace funclang
