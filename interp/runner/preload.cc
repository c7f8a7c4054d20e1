// Loading what the command line names, before the program: --prelude and -l.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "gc/heap.h"
#include "interp/io/files.h"
#include "interp/runner/runner.h"
#include "interp/runner/state.h"

namespace funclang {

Result<> Runner::Preload(const Language* language) {
  const Settings& settings = state_->session.settings();
  if (language->builtins != Builtins::kScheme) language = &kFunclang;
  Result<> loaded;
  if (settings.prelude) loaded = LoadPrelude(*settings.prelude, language);
  for (const std::string& name : settings.preloads) {
    loaded =
        Then(std::move(loaded), [this, name, language](const Result<>& before) {
          return before.ok() ? Require(name, language) : before;
        });
  }
  return loaded;
}

Result<> Runner::LoadPrelude(const std::string& path,
                             const Language* language) {
  Result<const Source*> source = OpenFile(path, language);
  if (!source.ok()) return source.error();
  return Then(Run(*source, Shown::kNothing),
              [this, builtins = (*source)->language->builtins](Result<> ran) {
                state_->session.modules().EndPrelude(builtins);
                return ran;
              });
}

Result<> Runner::Require(const std::string& name, const Language* language) {
  Session& session = state_->session;
  Module* into = session.ModuleFor(language);
  if (session.modules().ImportBuiltIn(name, into)) return {};
  Result<std::string> path = FindFile(name, {}, session.settings().path);
  if (!path.ok()) return path.error();
  Result<const Source*> source =
      OpenFile(*path, LanguageToLoad(*path, into->builtins()));
  if (!source.ok()) return source.error();
  return Then(Run(*source, Shown::kNothing),
              [&session, loaded = (*source)->language, into](Result<> ran) {
                session.modules().ShareDefinitions(loaded, into);
                return ran;
              });
}

Result<> Runner::FindPreloads(const Settings& settings) {
  gc::Initialize();
  std::vector<std::string> names = settings.preloads;
  if (settings.prelude) names.push_back(*settings.prelude);
  for (const std::string& name : names) {
    if (std::ranges::count(Library::StdNames(), name) > 0) continue;
    Result<std::string> path = FindFile(name, {}, settings.path);
    Result<std::string> text = path.ok() ? ReadSourceFile(*path) : path;
    if (!text.ok()) return text.error();
  }
  return {};
}

}  // namespace funclang
