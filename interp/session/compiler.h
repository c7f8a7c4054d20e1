// The stages in order: text, forms, core tree, CPS, instructions.

#ifndef INTERP_SESSION_COMPILER_H_
#define INTERP_SESSION_COMPILER_H_

#include "gc/containers.h"
#include "interp/codegen/assembly.h"
#include "interp/core/rescope.h"
#include "interp/core/tree.h"
#include "interp/expand/expand.h"
#include "interp/expand/module.h"
#include "interp/machine/code.h"
#include "interp/session/settings.h"
#include "interp/syntax/syntax.h"
#include "interp/text/diagnostic.h"

namespace funclang {

// A top-level form that has been read. Funclang waits to be expanded until it
// is its turn to run, since the forms before it may define macros.
struct Form : ObjectOf<ObjectKind::kForm> {
  Form(Module* scope, const Syntax* read, core::Expr* parsed)
      : module(scope), syntax(read), tree(parsed) {}
  const Span& span() const {
    return syntax != nullptr ? syntax->span() : tree->span;
  }

  Module* module;
  const Syntax* syntax;
  core::Expr* tree;          // Of a sister language.
  Closure* thunk = nullptr;  // Its tree can be prepared only once.
};
using Forms = gc::Vector<Form*>;

class Compiler {
 public:
  Compiler(const Settings& settings, const ExpandOptions& options)
      : settings_(settings), options_(options) {}

  // In the language of the source.
  static Result<Forms> Read(const Source* source, Module* module);

  // A function of no arguments whose body is the form, not yet prepared.
  Result<core::Lambda*> Expand(const Form* form,
                               bool expect_late_definitions) const;
  Result<Value> ToThunk(Form* form) const;

  Result<Value> Rescoped(Closure* function, core::Rescoping how,
                         Module* module) const;

  // `code` is to be invalidated when an assumption fails.
  codegen::Assembly Assemble(Code* code, bool baseline) const;

 private:
  // False if a stop is requested meanwhile.
  [[nodiscard]] bool Prepare(core::Lambda* lambda) const;

  const Settings& settings_;
  const ExpandOptions& options_;
};

}  // namespace funclang

#endif  // INTERP_SESSION_COMPILER_H_
