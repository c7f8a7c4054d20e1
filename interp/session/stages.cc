#include "interp/session/stages.h"

#include "absl/strings/str_cat.h"
#include "gc/containers.h"
#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/builtins/builtins.h"
#include "interp/core/prepare.h"
#include "interp/emit/emit.h"

namespace funclang {
namespace {

using core::Kind;

bool IsRequire(const core::Expr* expr) {
  return expr->kind == Kind::kCall && expr->parts.size() == 2 &&
         expr->parts[0]->kind == Kind::kGlobal &&
         expr->parts[0]->global->name->text() == "require" &&
         expr->parts[1]->kind == Kind::kConstant;
}

// A function is compiled at its first call, when the program's functions are
// defined. So define them, to show the code that would run.
std::string Listing(const Compiler& compiler,
                    std::span<core::Lambda* const> forms) {
  const gc::StopsPostponed whole;
  for (core::Lambda* form : forms) {
    if (!core::Prepare(form)) return "";
    const core::Expr* body = form->expr->body();
    if (body->kind == Kind::kDefine && body->parts[0]->kind == Kind::kLambda) {
      body->global->Define(body->parts[0]->lambda->closed);
    }
  }
  std::string text;
  for (const core::Lambda* form : forms) {
    if (emit::DoesNothing(form)) continue;
    core::ForEachExpr(form->expr, [&](const core::Expr* expr) {
      if (expr->kind != Kind::kLambda || expr->lambda->is_loop) return;
      auto* code = gc::New<Code>(expr->lambda->function);
      absl::StrAppend(
          &text, std::string(expr->lambda->DisplayName()), ", at ",
          DescribePlace(expr->span), "\n",
          codegen::Disassemble(compiler.Assemble(code, /*baseline=*/false)));
    });
  }
  return text;
}

}  // namespace

Result<std::string> ShowStage(Session& session, const Source* source,
                              Stage stage) {
  Result<Forms> forms = session.Read(source);
  if (!forms.ok()) return forms.error();
  gc::Vector<core::Lambda*> trees;
  for (Form* form : *forms) {
    Result<core::Lambda*> tree =
        session.compiler().Expand(form, /*expect_late_definitions=*/false);
    if (!tree.ok()) return session.Explain(tree.error());
    trees.push_back(*tree);
    if (!IsRequire((*tree)->expr->body())) continue;
    if (Result<Value> loaded = session.Run(form); !loaded.ok()) {
      return loaded.error();
    }
  }
  if (stage == Stage::kExpanded) return emit::Expanded(trees);
  if (stage == Stage::kCps) return emit::Cps(trees, PrimitiveFor);
  return Listing(session.compiler(), trees);
}

}  // namespace funclang
