#include "interp/session/report.h"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "gc/safepoint.h"
#include "interp/core/tree.h"
#include "interp/inspect/backtrace.h"
#include "interp/print/printer.h"
#include "interp/text/number_text.h"
#include "interp/text/unicode.h"

namespace funclang {
namespace {

constexpr size_t kLongestMessage = 300;

// In halves: an insertion, deletion, change or swap is 2, a change of case 1.
size_t Distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1,
                                        std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = 2 * (i + j);
        continue;
      }
      const bool alike =
          absl::ascii_tolower(a[i - 1]) == absl::ascii_tolower(b[j - 1]);
      const size_t change =
          a[i - 1] == b[j - 1] ? 0 : 2 - static_cast<size_t>(alike);
      cost[i][j] = std::min({cost[i - 1][j] + 2, cost[i][j - 1] + 2,
                             cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 2);
      }
    }
  }
  return cost[a.size()][b.size()];
}

// The user's variables that are bound around the error.
std::vector<const Symbol*> LocalsAround(const Error* error) {
  std::vector<const Symbol*> names;
  const core::Lambda* root = error->function;
  if (root == nullptr) return names;
  while (root->enclosing != nullptr) root = root->enclosing;
  core::ForEachExpr(root->expr, [&](const core::Expr* expr) {
    if (!expr->span.Contains(error->span)) return;
    for (const core::Variable* variable : expr->Binds()) {
      if (variable->written) names.push_back(variable->name);
    }
  });
  return names;
}

std::string NearestName(const Error* error, Module* module) {
  constexpr size_t kLongestCompared = 60;
  const std::string_view wanted = error->unbound_name->text();
  if (wanted.size() > kLongestCompared) return "";
  std::vector<const Symbol*> names = module->Names();
  std::ranges::sort(names, {}, &Symbol::text);
  const std::vector<const Symbol*> locals = LocalsAround(error);
  names.insert(names.begin(), locals.begin(), locals.end());
  // A short name must be very near, or anything would do.
  size_t least = std::min<size_t>(
      wanted.size() * 2 / 3 + 1 + (wanted.size() < 3 ? 1 : 0), 5);
  std::string nearest;
  for (const Symbol* name : names) {
    if (name == error->unbound_name || name->size > wanted.size() + 2) continue;
    if (const size_t distance = Distance(wanted, name->text());
        distance < least) {
      least = distance;
      nearest = name->name();
    }
  }
  return nearest;
}

std::string HintForUnbound(const Error* error, const ReportContext& context) {
  const Symbol* symbol = error->unbound_name;
  const std::string name = symbol->name();
  const Definition* known = context.module->Provide(symbol);
  if (error->span.source == nullptr ||
      error->span.source->language == Language::kFunclang) {
    if (name == "this") {
      return "this is bound only during a call such as (obj.f)";
    }
    if (known != nullptr && known->keyword != nullptr) {
      return name +
             " is syntax: it has no value, and a macro must be defined before "
             "its use";
    }
    if (known != nullptr) {
      return "the definition of " + name + " has not run yet, or it failed";
    }
    if (context.library->prelude()->Provide(symbol) != nullptr) {
      return name + " is in the default prelude, which is not loaded";
    }
    if (const auto library = context.library->WhichGives(symbol)) {
      return absl::StrCat("(require \"", *library, "\") gives ", name);
    }
    const size_t sign = name.find_last_of("+-");
    if (sign != std::string::npos && sign > 0 &&
        ParseNumber(name.substr(sign + 1))) {
      return absl::StrCat(name, " is one name; for arithmetic, write (",
                          name.substr(sign, 1), " ", name.substr(0, sign), " ",
                          name.substr(sign + 1), ")");
    }
    const size_t operand = name.find_first_not_of("+-/<=>");
    if (operand > 0 && operand < name.size() && !name.starts_with("->")) {
      return absl::StrCat(name, " is one name; an operator goes apart, as in (",
                          name.substr(0, operand), " ", name.substr(operand),
                          ")");
    }
    if (name == "true" || name == "false") return "the booleans are #t and #f";
  }
  const std::string nearest = NearestName(error, context.module);
  return nearest.empty() ? "" : "did you mean " + nearest + "?";
}

std::string MessageOf(Value raised) {
  if (!raised.Is<Error>()) return "Uncaught raise of " + Describe(raised);
  const Error* error = raised.As<Error>();
  std::string message =
      Describe(error->message, kLongestMessage, {.display = true});
  for (Value rest = error->irritants; rest.is_pair(); rest = rest.pair()->cdr) {
    if (message.size() > kLongestMessage) return message + " ...";
    message += " " + Describe(rest.pair()->car);
  }
  return message;
}

void ExplainRequest(Diagnostic& report, const Backtrace& trace,
                    size_t max_heap) {
  constexpr size_t kRunaway = 1000;
  if (gc::Pending(gc::kTimeout)) {
    report.fault = Fault::kTimeout;
    report.message = "Out of time: the program ran past --timeout";
  } else if (gc::Pending(gc::kInterrupt)) {
    report.fault = Fault::kInterrupted;
    report.message = "Interrupted";
  } else {
    report.fault = Fault::kHeapFull;
    report.message = "Out of memory: the heap limit of " +
                     FormatSize(max_heap) + " is reached";
    if (trace.commonest_count > kRunaway) {
      report.hint = absl::StrCat(trace.commonest, " has ",
                                 FormatCount(trace.commonest_count),
                                 " calls pending; does its recursion end?\n");
    }
    report.hint += "--max-heap sets the limit, as in --max-heap=" +
                   FormatSize(2 * max_heap);
  }
  gc::Withdraw(gc::kStopRequests);
}

}  // namespace

Diagnostic Report(const Stop& stop, const ReportContext& context) {
  if (stop.fault == Fault::kExit) {
    return {.fault = Fault::kExit,
            .exit_status = stop.raised.is_number()
                               ? static_cast<int>(stop.raised.number())
                               : 0};
  }
  const gc::StopsPostponed whole;
  Diagnostic report = {.fault = stop.fault, .span = context.form};
  const core::Lambda* function = nullptr;
  if (stop.site != nullptr) {
    report.span = stop.site->span;
    function = stop.site->code->function->lambda;
  }
  if (stop.raised.Is<Error>()) {
    const Error* error = stop.raised.As<Error>();
    if (error->span.source != nullptr) {
      report.span = error->span;
      function = error->function;
    }
    report.hint = error->unbound_name != nullptr
                      ? HintForUnbound(error, context)
                      : std::string(error->hint);
  }
  const Backtrace trace = stop.continuation != nullptr
                              ? MakeBacktrace(stop.continuation, report.span)
                              : Backtrace();
  if (function != nullptr && function->name != nullptr) {
    report.pending_calls =
        "  in " + Abbreviate(function->DisplayName(), 40) + "\n";
  }
  if (!trace.lines.empty()) {
    report.pending_calls += "  pending calls, innermost first:\n" + trace.lines;
  }
  if (stop.fault == Fault::kStopped) {
    ExplainRequest(report, trace, context.max_heap);
  } else {
    report.message = MessageOf(stop.raised);
  }
  return report;
}

}  // namespace funclang
