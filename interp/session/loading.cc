// Finding and reading the files of a program: its own, and those that it
// requires, includes or imports.

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "gc/heap.h"
#include "interp/io/files.h"
#include "interp/library/library_path.h"
#include "interp/print/printer.h"
#include "interp/session/session.h"
#include "interp/syntax/choose_language.h"

namespace funclang {
namespace {

const Source* InLanguage(const Source* source, const Language* language) {
  auto* copy = gc::New<Source>(*source);
  copy->language = language;
  return copy;
}

// A file is in the language of what loads it, unless its ending says otherwise.
const Language* LanguageToLoad(const std::string& path, Builtins loader) {
  const Language* by_ending = LanguageOfFile(path);
  return by_ending == &kFunclang && loader == Builtins::kScheme ? &kScheme
                                                                : by_ending;
}

}  // namespace

Result<const Source*> Session::InChosenLanguage(const Source* source) {
  Result<LanguageChoice> choice = ChooseLanguage(source);
  if (!choice.ok()) return choice.error();
  return choice->language == source->language
             ? source
             : InLanguage(source, choice->language);
}

void Session::BeginProgram(const Source* source) {
  Result<LanguageChoice> choice = ChooseLanguage(source);
  if (!choice.ok() || !choice->imports_all_it_uses) return;
  // What the command line has loaded stays.
  Module*& module = top_levels_.ProgramModule(Builtins::kScheme);
  Module* earlier = std::exchange(module, NewModule(Builtins::kScheme));
  module->Import(earlier->OwnDefinitions());
}

Result<const Source*> Session::OpenFile(const std::string& path,
                                        const Language* language) {
  Result<std::string> text = ReadSourceFile(path);
  if (!text.ok()) return Explain(text.error());
  return InChosenLanguage(NewSource(
      {.name = path,
       .text = *text,
       .language = language != nullptr ? language : LanguageOfFile(path),
       .is_file = true}));
}

const Source* Session::Adjusted(const Source* source) const {
  const Language adjusted = settings_.Adjust(*source->language);
  return adjusted == *source->language
             ? source
             : InLanguage(source, gc::New<Language>(adjusted));
}

Result<Forms> Session::Read(const Source* source) {
  Speak(source->language);
  return ReadInto(source, ModuleFor(source->language));
}

Result<Forms> Session::ReadInto(const Source* source, Module* module) {
  // Text that is refused never reaches the machine's safe points.
  gc::CollectIfDue(settings_.max_heap);
  Result<Forms> forms = Compiler::Read(Adjusted(source), module);
  if (!forms.ok()) return Explain(forms.error());
  return forms;
}

Result<> Session::LoadPrelude(const std::string& path,
                              const Language* language) {
  Result<const Source*> source = OpenFile(
      path, language->builtins == Builtins::kScheme ? language : &kFunclang);
  if (!source.ok()) return source.error();
  Result<Value> loaded = Run(*source, /*print_values=*/false);
  // The module so far becomes the prelude's, and the user gets a new one.
  const Builtins builtins = (*source)->language->builtins;
  Module*& module = top_levels_.ProgramModule(builtins);
  Module* prelude =
      std::exchange(module, gc::New<Module>(/*is_users=*/true, builtins));
  module->Import(prelude);
  return loaded.ok() ? Result<>() : loaded.error();
}

Result<> Session::Preload(const std::string& name, const Language* language) {
  const Builtins builtins = language->builtins == Builtins::kScheme
                                ? Builtins::kScheme
                                : Builtins::kFunclang;
  if (Provider* built_in = top_levels_.LibraryFor(builtins).Find(name)) {
    ProgramModule(builtins)->Import(built_in);
    return {};
  }
  Result<std::string> path = FindFile(name, {}, settings_.path);
  if (!path.ok()) return path.error();
  Result<const Source*> source =
      OpenFile(*path, LanguageToLoad(*path, builtins));
  if (!source.ok()) return source.error();
  Result<Value> loaded = Run(*source, /*print_values=*/false);
  ShareDefinitions((*source)->language, ProgramModule(builtins));
  return loaded.ok() ? Result<>() : loaded.error();
}

// A file that chooses Scheme defines its names there, whoever loads it.
void Session::ShareDefinitions(const Language* loaded, Module* loader) {
  if (loaded->builtins == Builtins::kScheme &&
      loader->builtins() != Builtins::kScheme) {
    loader->Import(ModuleFor(loaded)->OwnDefinitions());
  }
}

FileAccess Session::file_access() const {
  if (!settings_.allow_files) return FileAccess::kNone;
  return settings_.allow_write ? FileAccess::kReadAndWrite : FileAccess::kRead;
}

Result<std::string> Session::FindForProgram(const std::string& name,
                                            const Span& from) const {
  if (!settings_.allow_files) {
    return CannotRead(name, "--no-files forbids reading files");
  }
  return FindFile(name, from, settings_.path);
}

Result<const Source*> Session::OpenForProgram(const std::string& name,
                                              const Span& from,
                                              const Language* language) {
  Result<std::string> path = FindForProgram(name, from);
  if (!path.ok()) return path.error();
  return OpenFile(*path, language);
}

Result<const Source*> Session::OpenIncluded(const std::string& name,
                                            const Span& from) {
  return OpenForProgram(name, from, from.source->language);
}

Result<std::string> Session::ReadFile(const std::string& name,
                                      const Span& from) {
  Result<std::string> path = FindForProgram(name, from);
  return path.ok() ? ReadSourceFile(*path) : path;
}

Result<> Session::CheckForCycle(const std::string& path, Value loading) const {
  std::vector<std::string> chain;
  for (; loading.is_pair(); loading = loading.pair()->cdr) {
    chain.emplace_back(loading.pair()->car.As<String>()->text());
  }
  if (current_form_ != nullptr && current_form_->span().source->is_file) {
    chain.emplace_back(current_form_->span().source->name);
  }
  std::string cycle = path;
  for (const std::string& file : chain) {
    cycle.insert(0, file + " -> ");
    if (SameFile(file, path)) {
      return Diagnostic{.message = "require: a cycle of files: " + cycle};
    }
  }
  return {};
}

Result<Value> Session::FormsToRequire(const std::string& path, Value loading,
                                      Module* into) {
  Result<const Source*> source =
      OpenFile(path, LanguageToLoad(path, into->builtins()));
  if (!source.ok()) return source.error();
  if (Result<> checked = CheckForCycle(path, loading); !checked.ok()) {
    return checked.error();
  }
  const Language* language = (*source)->language;
  Result<Forms> forms = ReadInto(*source, language->builtins == into->builtins()
                                              ? into
                                              : ModuleFor(language));
  if (!forms.ok()) return forms.error();
  ShareDefinitions(language, into);
  return Cons(String::New(path),
              MakeList(std::vector<Value>(forms->begin(), forms->end())));
}

Result<Value> Session::OpenForRequire(const std::string& name, Value loading,
                                      Module* into, const Span& from) {
  if (Provider* built_in =
          top_levels_.LibraryFor(into->builtins()).Find(name)) {
    into->Import(built_in);
    return Value::Boolean(false);
  }
  Result<std::string> path = FindForProgram(name, from);
  if (path.ok()) return FormsToRequire(*path, loading, into);
  if (name.starts_with("std/")) {
    path.error().hint = "the built-in libraries are " +
                        absl::StrJoin(Library::StdNames(), ", ");
  }
  return path.error();
}

// One library in a folder may import another by its whole name, so the folder
// of the main program is searched too.
std::optional<std::string> Session::FindLibraryFile(Value name,
                                                    const Span& from) const {
  const std::optional<std::string> stem = LibraryPath(name);
  if (!stem) return std::nullopt;
  for (const Span& beside :
       {from, current_form_ != nullptr ? current_form_->span() : from}) {
    for (const char* ending : {".sld", ".scm", ".fl"}) {
      if (Result<std::string> path = FindForProgram(*stem + ending, beside);
          path.ok()) {
        return *path;
      }
    }
  }
  return std::nullopt;
}

Result<Value> Session::OpenLibraryFile(Value name, Value loading, Module* into,
                                       const Span& from) {
  const std::optional<std::string> path = FindLibraryFile(name, from);
  if (path) return FormsToRequire(*path, loading, into);
  return Diagnostic{
      .message = "import: unknown library " + Describe(name),
      .hint = !settings_.allow_files
                  ? "--no-files forbids looking for its file"
                  : "it is not built in or defined, and there is no file " +
                        LibraryPath(name).value_or("NAME") +
                        ".sld, .scm or .fl"};
}

Value Session::BuiltInLibrary(Value name, Builtins builtins) {
  const std::optional<Library::Importable> found =
      top_levels_.LibraryFor(builtins).FindImportable(
          LibraryPath(name).value_or(""));
  if (!found) return Value::Boolean(false);
  return Cons(
      gc::New<ModuleValue>(found->module),
      MakeList(std::vector<Value>(found->names.begin(), found->names.end())));
}

bool Session::HasLibrary(Value name, const Span& from) {
  return defined_libraries_->Find(name) ||
         BuiltInLibrary(name, language_->builtins).is_pair() ||
         FindLibraryFile(name, from);
}

}  // namespace funclang
