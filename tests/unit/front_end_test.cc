// The reader, the expander, the sister languages and the core tree.

#include <string>

#include "interp/core/tree.h"
#include "interp/print/printer.h"
#include "interp/syntax/datum.h"
#include "interp/syntax/glued.h"
#include "interp/syntax/reader.h"
#include "tests/unit/fixture.h"

namespace funclang {
namespace {

using ReaderTest = SessionTest;
using ExpanderTest = SessionTest;
using DialectTest = SessionTest;
using CoreTest = SessionTest;

TEST_F(ReaderTest, NodesKeepTheirSpans) {
  const Syntax* form = (*ReadForms(WholeOf(Text(" (a [b 1.50] . 'c)"))))[0];
  EXPECT_EQ(ToText(ToDatum(form)), "(a (b 1.5) quote c)");
  EXPECT_EQ(form->at(1)->span().text(), "[b 1.50]");
  EXPECT_TRUE(form->at(1)->bracketed);
}

TEST_F(ReaderTest, TellsUnfinishedFromWrong) {
  for (const char* text : {"(a", "\"a", "/* a", "'"}) {
    EXPECT_EQ(ReadForms(WholeOf(Text(text))).error().fault, Fault::kIncomplete);
  }
  EXPECT_EQ(ReadForms(WholeOf(Text("a)"))).error().fault, Fault::kError);
}

TEST_F(ReaderTest, SplitsOnlyTheTextbooksWords) {
  const auto split = [](const char* word) -> std::string {
    const auto halves = SplitWord(Syntax::Name(word, WholeOf(Text(word))));
    if (!halves) return "whole";
    return ToText(ToDatum(halves->left)) + " " + ToText(ToDatum(halves->right));
  };
  EXPECT_EQ(split("+x_1"), "+ x_1");
  EXPECT_EQ(split("*2.5"), "* 2.5");
  EXPECT_EQ(split("obj.f"), "obj f");
  for (const char* word : {"<=", "->x", "*x*", "x+", "..."}) {
    EXPECT_EQ(split(word), "whole");
  }
}

TEST_F(ExpanderTest, RenamesWhatAMacroBinds) {
  EXPECT_EQ(Show(Stage::kExpanded,
                 "(defmacro (m e) (let ((t 1)) (+ t e))) (lambda (t) (m t))"),
            "(lambda (t) (let ((t1 1)) (+ t1 t)))\n");
}

TEST_F(ExpanderTest, DerivedFormsBecomeCoreForms) {
  EXPECT_EQ(Show(Stage::kExpanded, "(cond ((or a b) 1) (else (+x 2)))"),
            "(if (if a #t b) 1 (+ x 2))\n");
}

TEST_F(DialectTest, AllGiveTheSameCoreTree) {
  const std::string tree = "(let ((f (lambda (x) (* x 2)))) (f 3))\n";
  EXPECT_EQ(Show(Stage::kExpanded, "{with {f {fun {x} {* x 2}}} {call f 3}}",
                 LanguageNamed("flang")),
            tree);
  EXPECT_EQ(Show(Stage::kExpanded, "(let (f (fun (x) (x * 2))) (f (3)))",
                 LanguageNamed("afun")),
            tree);
  EXPECT_EQ(Show(Stage::kExpanded, "let f = proc(x) *(x, 2) in .f(3)",
                 LanguageNamed("v4")),
            tree);
}

TEST_F(CoreTest, ClosuresCaptureOnlyWhatVaries) {
  const core::Lambda* lambda = Evaluate(R"(
      (let ((used (list 1)) (unused (list 2)) (closed (lambda () 3)))
        (define (self) (list used (closed) self))
        self))")
                                   .closure()
                                   ->function->lambda;
  ASSERT_EQ(lambda->captured.size(), 1U);
  EXPECT_EQ(lambda->captured[0]->name->text(), "used");
}

TEST_F(CoreTest, OnlyTailRecursionIsALoop) {
  const auto is_loop = [this](const std::string& body) {
    const Value function =
        Evaluate("(lambda () (define (f n) " + body + ") (f 1))");
    return function.closure()
        ->function->lambda->expr->body()
        ->parts[0]
        ->lambda->is_loop;
  };
  EXPECT_TRUE(is_loop("(if (= n 0) 0 (f 0))"));
  EXPECT_FALSE(is_loop("(+ 1 (f 0))"));
  EXPECT_FALSE(is_loop("(lambda () (f 0))"));
  EXPECT_FALSE(is_loop("(f)"));
}

}  // namespace
}  // namespace funclang
