#include "interp/expand/splice.h"

#include <algorithm>

#include "gc/heap.h"
#include "interp/support/task.h"
#include "interp/syntax/datum.h"
#include "interp/syntax/reader.h"
#include "interp/syntax/scheme_reader.h"

namespace funclang {
namespace {

Task<bool> Holds(const Syntax* requirement, Loader* loader) {
  if (requirement->is_identifier()) {
    co_return requirement->Spells("else") ||
        std::ranges::find(kFeatures, requirement->symbol()->text()) !=
            kFeatures.end();
  }
  if (!requirement->is_pair()) co_return false;
  const Syntax* head = requirement->first();
  if (head->Spells("library") && requirement->length() == 2) {
    co_return loader->HasLibrary(ToDatum(requirement->at(1)),
                                 requirement->span());
  }
  size_t holding = 0;
  for (const Syntax* part : requirement->rest()->Items()) {
    if (co_await Holds(part, loader)) ++holding;
  }
  if (head->Spells("and")) co_return holding == requirement->length() - 1;
  co_return holding > 0 ? head->Spells("or") : head->Spells("not");
}

}  // namespace

Result<SyntaxList> ChosenClause(const Syntax* cond_expand, Loader& loader) {
  for (const Syntax* clause : cond_expand->rest()->Items()) {
    if (!clause->is_pair() || !clause->is_list()) {
      return Diagnostic{
          .span = clause->span(),
          .message =
              "cond-expand: expected a clause, as in (feature form ...)"};
    }
    if (RunTask(Holds(clause->first(), &loader))) {
      return clause->rest()->Items();
    }
  }
  return SyntaxList();
}

Result<SyntaxList> IncludedForms(const Syntax* include, bool folds_case,
                                 Loader& loader) {
  // Reading a file may collect, and the collector cannot see into `all`.
  const gc::CollectionsPostponed unseen;
  SyntaxList all;
  for (const Syntax* name : include->rest()->Items()) {
    if (!name->is_constant() || !name->value().Is<String>()) {
      return Diagnostic{
          .span = name->span(),
          .message = "include: expected a file's name, as a string"};
    }
    Result<const Source*> source = loader.OpenIncluded(
        std::string(name->value().As<String>()->text()), name->span());
    if (!source.ok()) {
      Diagnostic& error = source.error();
      error.span = name->span();
      if (error.fault == Fault::kUnreadable) error.fault = Fault::kError;
      return error;
    }
    Result<SyntaxList> forms =
        folds_case ? ReadSchemeForms(WholeOf(*source), /*folds_case=*/true)
                   : ReadForms(WholeOf(*source));
    if (!forms.ok()) return forms;
    all.insert(all.end(), forms->begin(), forms->end());
  }
  return all;
}

}  // namespace funclang
