// All that a program in CPS needs from outside itself, and the names for it.
//
// A function of the library is converted like the program's own. A primitive is
// called as it is, unless it uses the continuation or is private: then a
// definition from stdlib/emitted/ takes its place.

#ifndef INTERP_EMIT_NEEDS_H_
#define INTERP_EMIT_NEEDS_H_

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "interp/core/tree.h"
#include "interp/emit/emit.h"
#include "interp/emit/layout.h"

namespace funclang::emit {

class Needs {
 public:
  // A definition that is to be converted.
  struct Import {
    const Text* name;
    core::Lambda* lambda;  // For a value, a top-level form that computes it.
  };

  // `with_marks` brings in the meta-continuation. Names are taken from `names`.
  Needs(PrimitiveLookup primitive, CpsLibrary& library, Names& names,
        bool with_marks)
      : primitive_(primitive),
        library_(library),
        names_(names),
        with_marks_(with_marks) {}

  // Notes what the tree uses, other than these globals, and what that uses.
  void NoteUses(const core::Expr* root,
                const absl::flat_hash_set<const Global*>& own);
  // Notes what the definitions that have been noted use in their turn.
  void FollowUses(const absl::flat_hash_set<const Global*>& own);
  // Notes a definition of stdlib/emitted/. False if there is none.
  bool NoteReplacement(const std::string& name);

  // These two note it too. A function is named as it is in CPS.
  const Text* NameOf(Global* global);
  const Text* NameOf(Value function);
  // Its name in direct style, if it never calls a function that it is given.
  const Text* DirectName(Value function);

  // The original is laid out for speed, and a copy can be laid out to be read.
  core::Lambda* CopyOf(Value closure) const;

  // Whether it turns out that it should have been made `with_marks`.
  bool lacks_marks() const { return lacks_marks_; }
  const std::deque<Import>& functions() const { return functions_; }
  const std::deque<Import>& values() const { return values_; }
  // The definitions that need no converting.
  std::string Preamble() const;
  const std::vector<std::string>& unsupported() const { return unsupported_; }

 private:
  void Unsupported(std::string_view name);
  void Follow(std::deque<Import>& imports, const Text* name,
              core::Lambda* lambda);
  std::string CpsName(Value function) const;

  const PrimitiveLookup primitive_;
  CpsLibrary& library_;
  Names& names_;
  const bool with_marks_;
  bool lacks_marks_ = false;

  absl::flat_hash_map<uint64_t, const Text*> named_;  // By the value or global.
  std::deque<Import> functions_;
  std::deque<Import> values_;
  std::vector<const core::Expr*>
      waiting_;  // Trees whose uses are not yet noted.
  absl::flat_hash_set<std::string> replaced_;
  std::map<const char*, std::string_view>
      replacements_;  // In their files' order.
  std::string lifted_;
  std::vector<std::string> unsupported_;
};

}  // namespace funclang::emit

#endif  // INTERP_EMIT_NEEDS_H_
