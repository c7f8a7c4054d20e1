#include "interp/runner/state_views.h"

#include <cstddef>

#include "absl/strings/str_cat.h"
#include "interp/core/tree.h"
#include "interp/inspect/variables.h"
#include "interp/inspect/views.h"
#include "interp/library/library.h"
#include "interp/print/printer.h"
#include "interp/text/unicode.h"

namespace funclang {

std::string ShowContinuation(Value k) {
  constexpr size_t kMostLines = 20;
  return ContinuationLines({k}, kMostLines) + "\n";
}

std::string ShowFailure(const Stop& failure) {
  Span span = failure.site != nullptr ? failure.site->span : Span{};
  const core::Lambda* function =
      failure.site != nullptr ? failure.site->lambda : nullptr;
  std::string variables;
  if (const Error* error =
          failure.raised.Is<Error>() ? failure.raised.As<Error>() : nullptr) {
    if (error->span.source != nullptr) {
      span = error->span;
      function = error->function;
    }
    for (Value rest = error->variables; rest.is_pair();
         rest = rest.pair()->cdr) {
      const Pair* variable = rest.pair()->car.pair();
      absl::StrAppend(&variables, variables.empty() ? ", with " : ", ",
                      variable->car.As<Symbol>()->name(), " = ",
                      ValueInBrief(variable->cdr));
    }
  }
  std::string text;
  if (span.source != nullptr && function != nullptr) {
    text = absl::StrCat(
        Abbreviate(OnOneLine(span.text(), span.source->language), 100),
        "  ; failed in ", std::string(function->DisplayName()), " at ",
        DescribePlace(span), variables, "\n");
  }
  const bool waits =
      ContinuationDepth({failure.continuation}) > 0 || text.empty();
  return waits ? text + ShowContinuation(failure.continuation) : text;
}

std::string ShowDefinitions(Module* module, const std::string& name) {
  std::string text;
  for (const Global* global : module->OwnGlobals()) {
    if (!name.empty() && global->name->text() != name) continue;
    const std::string captured = CapturedBy(global->value);
    absl::StrAppend(
        &text, global->name->name(), " = ", ValueInBrief(global->value),
        captured.empty() ? "" : ", which has captured ", captured, "\n");
  }
  if (!text.empty()) return text;
  return name.empty() ? "You have defined nothing yet.\n"
                      : "You have not defined " + name + ".\n";
}

std::optional<std::string> ShowOrigin(Module* module, const std::string& name) {
  const Definition* definition = module->Provide(Symbol::Intern(name));
  if (definition == nullptr) return std::nullopt;
  if (definition->own) {
    return absl::StrCat(name, " is your own: ",
                        definition->keyword != nullptr
                            ? "a macro"
                            : Describe(definition->global->Get(), 300),
                        "\n");
  }
  if (module->builtins() != Builtins::kScheme) return std::nullopt;
  const std::optional<std::string> library =
      Library::WhichExports(Symbol::Intern(name));
  if (!library || library->starts_with("(funclang")) return std::nullopt;
  return name + " is as in " + *library + ".\n";
}

}  // namespace funclang
