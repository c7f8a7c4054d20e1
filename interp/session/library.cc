#include "interp/session/library.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "gc/heap.h"
#include "gc/safepoint.h"
#include "interp/builtins/builtins.h"
#include "interp/core/prepare.h"
#include "interp/expand/syntax_rules.h"
#include "interp/syntax/reader.h"
#include "stdlib/files.h"

namespace funclang {
namespace {

constexpr std::string_view kFolder = "stdlib/";
constexpr std::string_view kEnding = ".fl";

// "std/amb" for stdlib/std/amb.fl.
std::string_view ShortName(const LibraryFile& file) {
  return file.path.substr(kFolder.size(),
                          file.path.size() - kFolder.size() - kEnding.size());
}

// A fault in the built-in library is a bug, which the tests would have met.
template <typename T>
T OrAbort(Result<T> result) {
  if (!result.ok()) {
    std::fputs(Render(result.error()).c_str(), stderr);
    std::abort();
  }
  return *result;
}

class LibraryValue final : public LazyValue {
 public:
  LibraryValue(Span text, Module* module, const ExpandOptions* options)
      : text_(text), module_(module), options_(options) {}

  Value Load() override {
    const gc::StopsPostponed whole;
    ExpandOptions options = *options_;
    options.expect_late_definitions = false;
    const core::Expr* definition =
        OrAbort(Expand(OrAbort(ReadForms(text_))[0], module_, options));
    core::Expr* value = definition->parts[0];
    if (value->kind == core::Kind::kGlobal) return value->global->Get();
    const bool is_function = value->kind == core::Kind::kLambda;
    if (!is_function) {
      value = core::NewThunk(core::Lambda::Role::kIntroduced, value);
    }
    if (!core::Prepare(value->lambda)) std::abort();
    if (is_function) return value->lambda->closed;
    return gc::New<Deferred>(definition->global->name, value->lambda->closed,
                             /*remember=*/true);
  }

 private:
  Span text_;
  Module* module_;
  const ExpandOptions* options_;
};

}  // namespace

// The definitions of one module.
class Library::Catalog final : public Provider {
 public:
  struct Entry {
    Span text;
    const Primitive* primitive = nullptr;
    const Keyword* special = nullptr;
    Definition* definition = nullptr;
    bool in_prelude = false;
  };
  // The names are static text.
  using Entries = gc::Map<std::string_view, Entry, std::hash<std::string_view>>;

  Catalog(const ExpandOptions* options, Provider* outer)
      : options_(options), module_(gc::New<Module>(/*is_users=*/false)) {
    if (outer != nullptr) module_->Import(outer);
    module_->Import(this);
  }

  Module* module() const { return module_; }
  Entries& entries() { return entries_; }

  void Add(const LibraryFile& file) {
    const auto* source = new (gc::kHeap)
        Source{.name = file.path, .text = file.text, .is_library = true};
    const std::string_view text = file.text;
    for (size_t at = text.find("\n("); at != std::string_view::npos;) {
      const size_t next = text.find("\n(", at + 1);
      const size_t name = text.find_first_not_of("( ", text.find(' ', at));
      Entry& entry =
          entries_[text.substr(name, text.find_first_of(") \n", name) - name)];
      entry.text = {source, static_cast<uint32_t>(at + 1),
                    static_cast<uint32_t>(std::min(next, text.size()))};
      entry.in_prelude = ShortName(file).starts_with("prelude/");
      at = next;
    }
  }

  const Definition* Provide(const Symbol* name) override {
    const auto found = entries_.find(name->text());
    if (found == entries_.end()) return nullptr;
    Entry& entry = found->second;
    if (entry.definition != nullptr) return entry.definition;
    auto* global = gc::New<Global>(name);
    entry.definition = gc::New<Definition>(global, entry.special);
    if (entry.primitive != nullptr) {
      global->value = entry.primitive;
    } else if (entry.text.text().starts_with("(define-syntax ")) {
      entry.definition->keyword = LoadMacro(entry.text);
    } else if (entry.special == nullptr) {
      global->DefineLazily(
          gc::New<LibraryValue>(entry.text, module_, options_));
    }
    return entry.definition;
  }

  std::vector<const Symbol*> Names() override {
    std::vector<const Symbol*> names;
    for (const auto& entry : entries_) {
      names.push_back(Symbol::Intern(entry.first));
    }
    return names;
  }

 private:
  const Keyword* LoadMacro(const Span& text) {
    const gc::StopsPostponed whole;
    const Syntax* rules = OrAbort(ReadForms(text))[0]->at(2);
    if (rules->is_identifier()) {
      return module_->Lookup(rules->symbol())->keyword;
    }
    return gc::New<Keyword>(Special::kNone,
                            OrAbort(SyntaxRules::Compile(rules, {module_, 0})));
  }

  const ExpandOptions* options_;
  Module* module_;
  Entries entries_;
};

// The public part of a catalog.
class Library::Exports final : public Provider {
 public:
  Exports(Catalog* catalog, bool of_prelude)
      : catalog_(catalog), of_prelude_(of_prelude) {}

  const Definition* Provide(const Symbol* name) override {
    return Has(name) ? catalog_->Provide(name) : nullptr;
  }

  std::vector<const Symbol*> Names() override {
    std::vector<const Symbol*> names = catalog_->Names();
    std::erase_if(names, [this](const Symbol* name) { return !Has(name); });
    return names;
  }

 private:
  bool Has(const Symbol* name) const {
    const auto found = catalog_->entries().find(name->text());
    return found != catalog_->entries().end() &&
           !name->text().starts_with('%') &&
           found->second.in_prelude == of_prelude_;
  }

  Catalog* catalog_;
  bool of_prelude_;
};

Library::Library(bool lenient)
    : builtin_(gc::New<Catalog>(&options_, nullptr)),
      base_(gc::New<Exports>(builtin_, /*of_prelude=*/false)),
      prelude_(gc::New<Exports>(builtin_, /*of_prelude=*/true)) {
  options_.library = builtin_->module();
  options_.primitive = PrimitiveFor;
  options_.lenient = lenient;
  constexpr size_t kRoomForAll = 400;
  Catalog::Entries& entries = builtin_->entries();
  entries.reserve(kRoomForAll);
  for (const auto& [name, keyword] : SpecialForms()) {
    entries[name].special = &keyword;
  }
  for (const Primitive* primitive : NamedPrimitives()) {
    entries[primitive->name].primitive = primitive;
  }
  for (const LibraryFile& file : LibraryFiles()) {
    if (!ShortName(file).starts_with("std/")) builtin_->Add(file);
  }
}

Provider* Library::Find(std::string_view name) {
  for (const LibraryFile& file : LibraryFiles()) {
    if (!name.starts_with("std/") || ShortName(file) != name) continue;
    Provider*& exports = loaded_[Symbol::Intern(name)];
    if (exports == nullptr) {
      auto* catalog = gc::New<Catalog>(&options_, builtin_);
      catalog->Add(file);
      exports = gc::New<Exports>(catalog, /*of_prelude=*/false);
    }
    return exports;
  }
  return nullptr;
}

std::vector<std::string> Library::StdNames() {
  std::vector<std::string> names;
  for (const LibraryFile& file : LibraryFiles()) {
    if (ShortName(file).starts_with("std/")) {
      names.emplace_back(ShortName(file));
    }
  }
  return names;
}

std::optional<std::string> Library::WhichGives(const Symbol* name) {
  for (const std::string& library : StdNames()) {
    if (Find(library)->Provide(name) != nullptr) return library;
  }
  return std::nullopt;
}

Value Library::ValueOf(std::string_view name) {
  return builtin_->Provide(Symbol::Intern(name))->global->Get();
}

}  // namespace funclang
