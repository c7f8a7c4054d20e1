// The machine, its primitives, and the views of its continuations. Costs are
// counted in bytes allocated, which do not vary as times do.

#include <array>
#include <cstddef>
#include <set>
#include <string>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/builtins/builtins.h"
#include "interp/inspect/backtrace.h"
#include "interp/inspect/views.h"
#include "tests/unit/fixture.h"
#include "tools/command/help.h"

namespace funclang {
namespace {

class MachineTest : public SessionTest {
 protected:
  size_t BytesAllocatedBy(const std::string& text) {
    const size_t before = gc::GetStatistics().allocated_bytes;
    Evaluate(text);
    return gc::GetStatistics().allocated_bytes - before;
  }
};

TEST_F(MachineTest, FramesAreRecycled) {
  Evaluate("(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))");
  EXPECT_LT(BytesAllocatedBy("(fib 25)"), 100'000U);
}

TEST_F(MachineTest, YieldingCostsTheSameAtAnyDepth) {
  Evaluate(R"((require "std/generator")
      (define (under n f) (if (= n 0) (f) (+ 0 (under (- n 1) f))))
      (define (counter depth)
        (let ((g (make-generator (lambda (yield) (under depth (lambda () (do () (#f) (yield 1))))))))
          (g) g))
      (define (drain g) (do ((i 0 (+ i 1))) ((= i 50000)) (g)))
      (define shallow (counter 10))
      (define deep (counter 200000)))");
  EXPECT_LT(BytesAllocatedBy("(drain deep)"),
            BytesAllocatedBy("(drain shallow)") * 11 / 10);
}

TEST_F(MachineTest, ResumingInTailPositionOrNeverCapturesNothing) {
  Evaluate(R"((require "std/effect")
      (define (turns step) (do ((i 0 (+ i 1))) ((= i 100000)) (step)))
      (define (down n) (if (= n 0) (shift k 0) (+ 1 (down (- n 1))))))");
  for (const char* program :
       {"(handle (guard (e (#t 0)) (turns (lambda () (perform 'a)))) ((a k) "
        "(k)))",
        "(reset (turns (lambda () (shift k (k 1)))))",
        "(reset0-at 1 (turns (lambda () (shift0-at 1 k (k 1)))))",
        "(do ((i 0 (+ i 1))) ((= i 100)) (reset (down 1000)))"}) {
    EXPECT_LT(BytesAllocatedBy(program), 500'000U) << program;
  }
}

TEST_F(MachineTest, TicksStopWithTheEngine) {
  Evaluate(R"((require "std/engine") (define (f) 1)
      ((make-engine f) 5 list list))");
  EXPECT_FALSE(gc::Pending(gc::kTick));
}

TEST_F(MachineTest, DynamicScopeCompilesAFunctionOnce) {
  Evaluate("(define (f n) (if (= n 0) 0 (dynamic f (- n 1))))");
  EXPECT_LT(BytesAllocatedBy("(f 10000)"), 10'000U * 600);
}

TEST_F(MachineTest, APausedRunSeesLaterDefinitions) {
  Evaluate("(define (f x) (+ x 1)) (define (run) (f 1)) (run)");
  const Value run = Evaluate("run");
  gc::Post(gc::kInterrupt);
  EXPECT_EQ(session().Call(run, {}).error().fault, Fault::kInterrupted);
  ASSERT_NE(session().paused(), nullptr);
  Evaluate("(define + -)");
  EXPECT_EQ(session().Continue()->number(), 0);
}

TEST_F(MachineTest, AShortPrimitiveFinishesBeforeAPause) {
  const std::array arguments = {Evaluate("(list 1)"), Evaluate("(list 1)")};
  const Value equal = Evaluate("equal?");
  gc::Post(gc::kInterrupt);
  EXPECT_EQ(session().Call(equal, arguments).error().fault,
            Fault::kInterrupted);
  ASSERT_NE(session().paused(), nullptr);
  EXPECT_TRUE(session().Continue()->is_true());
}

TEST_F(MachineTest, ViewsCountFramesAcrossMarks) {
  const Value k = Evaluate(R"(
      (define (f n) (if (= n 0) (let/cc k k) (car (list (reset (f (- n 1)))))))
      (f 30))");
  EXPECT_EQ(ContinuationDepth({k}), 30U);
  EXPECT_TRUE(ContinuationLines({k}, 2).ends_with("\n... and 28 more frames"));
  const Backtrace trace = MakeBacktrace(k.As<Continuation>(), {});
  EXPECT_EQ(trace.lines, "    f, 30 times, at test:2:57\n");
}

TEST(Builtins, EveryOpHasItsPrimitive) {
  for (int op = 1; op < static_cast<int>(Op::kEnd); ++op) {
    EXPECT_NE(PrimitiveFor(static_cast<Op>(op)), nullptr) << op;
  }
}

// Or a recording would go on showing what it had changed as it was.
TEST(Builtins, WhatChangesItsArgumentSaysSo) {
  for (const Primitive* primitive : PrimitivesOf(kScheme)) {
    if (!primitive->name.ends_with('!')) continue;
    EXPECT_TRUE(primitive->changes) << primitive->name;
  }
}

using LibraryTest = SessionTest;

TEST_F(LibraryTest, EveryPublicNameLoadsAndHasItsLineOfReference) {
  for (const std::string& name : Library::StdNames()) {
    Evaluate("(require \"" + name + "\")");
  }
  Module* module = session().ModuleFor(&kFunclang);
  EXPECT_GT(module->Names().size(), 200U);
  for (const Symbol* name : module->Names()) {
    const Definition* definition = module->Lookup(name);
    EXPECT_TRUE(definition->keyword != nullptr ||
                definition->global->Get() != Value::Unbound());
    EXPECT_NE(ReferenceFor(name->name()), "") << name->name();
  }
}

TEST_F(LibraryTest, EveryNameOfSchemeLoadsAndEveryExportIsDefined) {
  const std::set<std::string> never_bound = {
      "...", "=>", "_", "else", "syntax-rules", "unquote", "unquote-splicing"};
  session().Speak(&kScheme);
  EXPECT_GT(EntriesOf(kExportEntries).size(), 30U);
  for (const IndexEntry& entry : EntriesOf(kExportEntries)) {
    const Library::Importable library = session()
                                            .library()
                                            .FindImportable(entry.name)
                                            .value_or(Library::Importable{});
    EXPECT_FALSE(library.names.empty()) << entry.name;
    for (const Symbol* name : library.names) {
      const Definition* definition = library.module->Lookup(name);
      EXPECT_TRUE(definition->keyword != nullptr ||
                  definition->global->Get() != Value::Unbound() ||
                  never_bound.contains(name->name()))
          << name->name();
    }
  }
}

// A misspelt name in the library would otherwise wait for someone to run it.
TEST_F(LibraryTest, SchemesDefinitionsUseOnlyNamesThatExist) {
  session().Speak(&kScheme);
  Module* module = session().ModuleFor(&kScheme);
  for (const Symbol* name : module->Names()) {
    const Value value = module->Lookup(name)->global->Get();
    if (!value.is_closure()) continue;
    core::ForEachExpr(value.closure()->function->lambda->expr,
                      [](const core::Expr* expr) {
                        if (expr->kind != core::Kind::kGlobal) return;
                        EXPECT_NE(expr->global->Get(), Value::Unbound())
                            << expr->global->name->name();
                      });
  }
}

}  // namespace
}  // namespace funclang
