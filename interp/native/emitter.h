// Writes a procedure as machine code, in one pass, keeping track of where each
// variable is and what its type may be. Each family of operation has a file.
//
// A guess about a type is checked once, and is then a fact for all that
// follows. A check that fails leaves for the interpreter, so it never has to be
// joined.

#ifndef INTERP_NATIVE_EMITTER_H_
#define INTERP_NATIVE_EMITTER_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "interp/cps/facts.h"
#include "interp/cps/liveness.h"
#include "interp/native/detours.h"
#include "interp/native/loops.h"
#include "interp/native/native.h"
#include "interp/native/output.h"
#include "interp/native/places.h"
#include "interp/native/stubs.h"

namespace funclang::native {

using cps::Atom;
using x86::CondCode;
namespace type = cps::type;

// What a parameter of a join or a loop is taken to be. An integer in a loop
// needs no tag, and a double no box. If a later jump brings something else, the
// whole procedure is written again.
struct Assumption {
  cps::Types types = 0;
  cps::Types coming_round = 0;  // What the jumps back to its loop bring.
  bool may_narrow = false;
  bool checked_on_entry = false;
};
using Assumptions = absl::flat_hash_map<cps::Var, Assumption>;

// All that native code needs for as long as it lives.
struct NativeCode {
  std::shared_ptr<Pages> pages;
  std::deque<Detour> detours;
};

class Emitter {
 public:
  // With no `assumptions`, it makes none.
  Emitter(const Job& job, const Stubs& stubs, Assumptions* assumptions,
          bool listing);

  // False if the assumptions have changed, and another Emitter must try again.
  bool Run();
  // Null if there is no memory. Otherwise it has given the Code its entries.
  std::unique_ptr<NativeCode> Finish();
  std::string Listing() const { return out_.Listing(); }

 private:
  // How arithmetic is done, by what it has seen.
  enum class Mode : uint8_t { kIntegers, kDoubles, kGeneral };

  // The one that is being written.
  struct Operation {
    const Primitive* primitive = nullptr;
    cps::Atoms operands;
    const core::Expr* expr = nullptr;
    cps::Var result = cps::kNoVar;
    bool negates = false;  // Then (- x) is written as (* x -1).
  };

  struct Block {
    Label start;
    absl::InlinedVector<Label, 2> other_names;
    std::optional<Places> places;  // Set by the first way in.
    size_t entrances = 0;          // From above.
    // Of a loop's head.
    Label body;
    Label if_pending;
    bool is_fallen_into = false;
  };

  // emitter.cc
  void EmitEntry();
  void EmitBlock(cps::Label label);
  void Begin(Operation operation);
  void EmitBinding(const cps::Binding& binding);
  Op op() const { return now_.negates ? Op::kMultiply : now_.primitive->op; }
  bool exact() const { return now_.primitive->exact; }
  const Atom& operand(size_t index) const { return now_.operands[index]; }
  uint8_t seen() const;
  const Word* pc() const { return job_.addresses[instruction_]; }
  bool Dies(const Atom& atom) const;
  // A register for the result. It may be that of an operand, so nothing after
  // this may take a detour.
  Gp Result();
  void Give(Gp reg, cps::Fact fact = {}, bool untagged = false);
  void Give(Xmm number);
  void GiveEax();  // An integer.
  void GiveUnit();
  Detour& AddDetour(Label at, Detour::Kind kind);
  // Where to jump, to let the interpreter do this operation and go on.
  Label Leave(uint8_t lesson = core::kSawSomethingElse);
  // For what has no free list. Nothing can be learned from it.
  void LeaveAlways();
  // The same as Leave, but its value comes back in `result`, and the code goes
  // on at `done`.
  Label ApplySlowly(Gp result, Label done);

  // emit_jumps.cc
  void Emit(const cps::Jump& jump);
  void Emit(const cps::Branch& branch);
  void Emit(const cps::Turn& turn);
  void GoOnTo(cps::Label next);
  void EmitLoopHead(cps::Label head);
  void CheckAssumptions(const cps::Jump& jump);
  void CheckInvariants(cps::Label head);
  void MakeRoomForLoop(cps::Label head, size_t parameters);
  bool SkipEmptyBlock(cps::Label label);
  Places PlacesFor(cps::Label target, const cps::Atoms& arguments);
  // Notes the way in, and gives the moves that it needs.
  Moves Approach(cps::Label target, const cps::Atoms& arguments);
  Moves MovesTo(Places& target, const cps::Vars& parameters,
                const cps::Atoms& arguments);
  void JumpIfPending(bool is_pending, Label target);

  // emit_calls.cc
  void Emit(const cps::Call& call);
  void EmitCall(const cps::Call& call);
  void EmitReturn(const Atom& value);
  void JumpToTopFrame();
  void FindNativeCode(Gp function, const Function* known, size_t count,
                      Label slowly);
  void CallObject(const cps::Call& call);
  void PushFrame(const Word* resume);
  void Transfer(const cps::Call& call);
  void EmitResume(const cps::Call& call);
  void CallPrimitive(const cps::Binding& binding);

  // emit_control.cc
  void EmitCapture(const Function* receiver, Value reach, Label slowly);
  void EmitResumption(Label slowly);

  // emit_tests.cc. A test may jump to `yes` or `no`, and otherwise gives the
  // condition on the flags under which it holds.
  CondCode EmitTest(Label yes, Label no);
  bool EmitTestAsValue();
  CondCode TestType(Gp word, cps::Fact wanted, Label yes, Label no);
  CondCode TestSameness(Label yes, Label no);
  void ComparePairs(Gp a, Gp b, Label yes, Label no, Label slowly);
  CondCode TestCharacters(Label no);
  Label TestSlowly(Label yes, Label no);
  // Leaves unless it is so, and gives its register.
  Gp Require(const Atom& atom, cps::Fact wanted,
             uint8_t lesson = core::kSawSomethingElse);

  // emit_numbers.cc. Those that give a bool have written nothing if it is
  // false.
  Mode ChooseMode();
  bool GivesDoubleForIntegers() const;
  asmjit::Operand IntegerOperand(size_t index);
  asmjit::Operand DoubleOperand(size_t index);
  Xmm DoubleInRegister(size_t index);
  void RefuseTwoIntegers();
  void ConvertToDouble(Xmm to, Gp word, Label not_number,
                       bool minus_zero = false);
  bool IsExactTerm(size_t index) const;
  void JumpUnlessIntegers(Gp a, Gp b, Label target);
  bool EmitNumeric();
  void EmitIntegerArithmetic();
  bool MayAbsorb(size_t index);
  void EmitDoubleArithmetic();
  void EmitGeneralArithmetic();
  CondCode CompareNumbers(Label yes, Label no);
  CondCode CompareDoubles(Xmm a, Xmm b, Label no);
  CondCode CompareIntegers(Label no);

  // emit_number_functions.cc
  bool EmitDivision(Mode mode);
  void DivideByConstant(Gp dividend, int32_t divisor);
  void DivideSigned(Gp divisor);
  void LoadWhole(Gp word, Label other);
  void EmitGeneralDivision();
  bool EmitOnInteger();
  bool EmitOnDouble();
  void GiveAsInteger(Xmm whole);

  // emit_wide_integers.cc
  void LoadWide(Gp to, Gp word, Label other);
  void BoxWide(Gp number, Label done);  // In place, by way of TakeCell.

  // emit_common_cases.cc. False if it has written nothing.
  bool EmitCommonCase(const cps::Binding& binding);
  void SpellSymbol(Gp symbol, Gp result, Label other);

  // emit_data.cc. Into rax. It may leave the instruction for the interpreter to
  // do again, so it must come before Give, which lets the operands go.
  void TakeCell(size_t bytes, gc::Contents contents);
  void TakeFrom(const gc::FreeList& list, size_t bytes, Label none);
  bool EmitData();
  void EmitAllocation(const cps::Atoms& words, int tag, cps::Fact fact);
  void EmitClosure(const cps::Binding& binding);
  void EmitDescent();
  void LoadIndex(const Mem& size);
  Mem ItemOf(Gp vector);
  void EmitIndexed();
  void EmitCount();
  void EmitGlobal();
  void GiveField(const Mem& field);
  void SetWatchedField(const Mem& field, const Atom& value);
  void SetField(const Mem& field, const Atom& value);

  const Job& job_;
  const std::vector<cps::Continuation>& all_;
  const Stubs& stubs_;
  Assumptions* assumptions_;
  const bool listing_;
  Output out_;
  std::vector<int> wishes_;
  std::vector<bool> made_as_double_;
  Places places_;
  cps::LastUses last_uses_;
  std::vector<Block> blocks_;
  std::vector<cps::PlacedBlock> order_;
  absl::flat_hash_map<cps::Label, LoopUses> loops_;
  std::unique_ptr<NativeCode> native_ = std::make_unique<NativeCode>();
  Label entry_from_interpreter_;
  Label entry_;
  std::vector<std::pair<Word*, Label>> resumes_;
  bool assumptions_failed_ = false;

  cps::Label label_ = 0;
  cps::Label following_ = 0;
  size_t step_ = 0;  // As LastUses counts.
  size_t instruction_ = 0;
  Operation now_;
  // Of this operation, to be used again while no variable has moved.
  std::optional<std::pair<Label, const Detour*>> last_leave_;
};

}  // namespace funclang::native

#endif  // INTERP_NATIVE_EMITTER_H_
