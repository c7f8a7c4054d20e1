// The public interface, through its own header alone.

#include "interp/interpreter.h"

#include <cstdlib>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "gtest/gtest.h"

namespace funclang {
namespace {

using absl::StatusCode;

std::string Show(const absl::StatusOr<Handle>& result) {
  return result.ok() ? result->ToString()
                     : std::string(result.status().message());
}

TEST(Interpreter, EvaluatesAndCalls) {
  Interpreter interpreter;
  const Handle f =
      *interpreter.Evaluate("(define n 1) (lambda (s l) (cons s (cons n l)))");
  const Handle list = *interpreter.Call(
      f, {Handle::String("é"), Handle::List({Handle::Boolean(true), {}})});
  EXPECT_EQ(list.ToString(), "(\"é\" 1 #t unit)");
  const std::vector<Handle> items =
      list.AsList().value_or(std::vector<Handle>(3));
  EXPECT_EQ(items[0].AsString(), "é");
  EXPECT_EQ(items[1].AsNumber(), 1);
  EXPECT_EQ(items[2].AsBoolean(), true);
  EXPECT_FALSE(items[0].AsNumber());
}

TEST(Interpreter, FailuresHaveCodesAndKeepDefinitions) {
  Interpreter interpreter({.allow_files = false, .max_heap_bytes = 64 << 20});
  const absl::Status error =
      interpreter.Evaluate("(define x 1) (car x)", "host.fl").status();
  EXPECT_EQ(error.code(), StatusCode::kInvalidArgument);
  EXPECT_EQ(error.message().substr(0, 24), "host.fl:1:14: error: car");
  EXPECT_EQ(interpreter.Evaluate("(let f () (+ 1 (f)))").status().code(),
            StatusCode::kResourceExhausted);
  EXPECT_EQ(interpreter.Evaluate("(exit 4)").status(),
            absl::AbortedError("exit 4"));
  EXPECT_NE(Show(interpreter.Evaluate("(read \"x\")")).find("--no-files"),
            std::string::npos);
  EXPECT_FALSE(interpreter.Call(Handle::Number(1), {}).ok());
  EXPECT_EQ(Show(interpreter.Evaluate("x")), "1");
}

TEST(Interpreter, HandlesOutlastCollectionsAndTheirInterpreter) {
  std::vector<Handle> held;
  {
    Interpreter first;
    held.push_back(*first.Evaluate("(map - (iota 3 1))"));
  }
  Interpreter second;
  EXPECT_EQ(
      Show(second.Evaluate("(do ((i 0 (+ i 1))) ((= i 20) i) (iota 100000))")),
      "20");
  EXPECT_EQ(held[0].ToString(), "(-1 -2 -3)");
}

TEST(Interpreter, HostPrimitives) {
  Interpreter interpreter;
  ASSERT_TRUE(interpreter
                  .DefinePrimitive("again", 1,
                                   [&](const std::vector<Handle>& given) {
                                     return given[0].AsNumber()
                                                ? absl::StatusOr<Handle>(
                                                      given[0])
                                                : interpreter.Evaluate("1");
                                   })
                  .ok());
  EXPECT_EQ(Show(interpreter.Evaluate("(map again '(1 2))")), "(1 2)");
  EXPECT_EQ(Show(interpreter.Evaluate(
                "(guard (e (#t (error-message e))) (again 'x))")),
            "\"again: a primitive called back into its interpreter\"");
}

TEST(Interpreter, TwoShareNothing) {
  std::string printed;
  Interpreter first(
      {.output = [&](std::string_view text) { printed += text; }});
  Interpreter second({.prelude = false, .lenient = true});
  const Handle k = *first.Evaluate(
      "(define car cdr) (define x 1) (display 'hi) (let/cc k k)");
  EXPECT_EQ(printed, "hi");
  EXPECT_EQ(Show(second.Evaluate("(if 0 (car '(1 2)))")), "1");
  EXPECT_FALSE(second.Evaluate("x").ok());
  EXPECT_FALSE(second.Evaluate("map").ok());
  EXPECT_EQ(second.Call(k, {}).status().code(),
            StatusCode::kFailedPrecondition);
  EXPECT_EQ(second.Define("k", Handle::List({k})).code(),
            StatusCode::kFailedPrecondition);
  EXPECT_TRUE(second.Define("s", *first.Evaluate("\"text\"")).ok());
}

TEST(InterpreterDeathTest, WorksOnAnotherThread) {
  // This style starts a new process, in which the heap is not yet set up.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto run = [] {
    std::exit(Show(Interpreter().Evaluate("(length (iota 1000000))")) ==
                      "1000000"
                  ? 7
                  : 1);
  };
  EXPECT_EXIT(std::thread(run).join(), testing::ExitedWithCode(7), "");
}

}  // namespace
}  // namespace funclang
