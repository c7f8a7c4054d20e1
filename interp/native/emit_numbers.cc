// Arithmetic and comparison, in one of three modes. Code for integers or for
// doubles leaves if it meets anything else. General code never does: it has
// integers on the usual path, doubles on a rare one, and a detour for the rest.

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

#include "interp/native/emitter.h"
#include "interp/runtime/fast_path.h"

namespace funclang::native {
namespace {

constexpr uint8_t kSawAnyDouble =
    core::kSawDoubles | core::kSawIntegerAndDouble | core::kSawDoubleAndInteger;

asmjit::InstId OnIntegers(Op op) {
  if (op == Op::kAdd) return x86::Inst::kIdAdd;
  return op == Op::kSubtract ? x86::Inst::kIdSub : x86::Inst::kIdImul;
}

asmjit::InstId OnDoubles(Op op) {
  if (op == Op::kAdd) return x86::Inst::kIdAddsd;
  if (op == Op::kSubtract) return x86::Inst::kIdSubsd;
  return op == Op::kMultiply ? x86::Inst::kIdMulsd : x86::Inst::kIdDivsd;
}

// A test of one number compares it with zero.
Op AsComparison(Op op) {
  if (op == Op::kIsPositive) return Op::kGreater;
  if (op == Op::kIsNegative) return Op::kLess;
  return op == Op::kIsZero ? Op::kNumberEqual : op;
}

CondCode OrderOfIntegers(Op op) {
  switch (AsComparison(op)) {
    case Op::kLess:
      return CondCode::kSignedLT;
    case Op::kLessOrEqual:
      return CondCode::kSignedLE;
    case Op::kGreater:
      return CondCode::kSignedGT;
    case Op::kGreaterOrEqual:
      return CondCode::kSignedGE;
    default:
      return CondCode::kEqual;
  }
}

}  // namespace

Emitter::Mode Emitter::ChooseMode() {
  bool all_integers = true;
  bool any_double = false;
  for (const Atom& atom : now_.operands) {
    const cps::Fact fact = places_.FactOf(atom);
    if (!fact.MayBe(type::kSmallNumber)) return Mode::kGeneral;
    all_integers = all_integers && fact.Is(type::kInteger);
    any_double = any_double || !fact.MayBe(type::kInteger);
  }
  if ((seen() & ~kSawAnyDouble) != 0) return Mode::kGeneral;
  return any_double || (seen() != 0 && !all_integers) ? Mode::kDoubles
                                                      : Mode::kIntegers;
}

bool Emitter::GivesDoubleForIntegers() const {
  return op() == Op::kInexact ||
         (!exact() && (op() == Op::kDivide || op() == Op::kSqrt));
}

asmjit::Operand Emitter::IntegerOperand(size_t index) {
  const Atom& atom = operand(index);
  if (atom.is_constant() && atom.value.is_integer()) {
    return asmjit::imm(atom.value.integer());
  }
  return Require(atom, {type::kInteger}, core::kSawHardIntegers).r32();
}

// Whether a zero here is taken for minus zero: see fast_path::Term.
bool Emitter::IsExactTerm(size_t index) const {
  return exact() && (op() == Op::kAdd || (op() == Op::kSubtract && index == 0));
}

// A register that must not be changed, or a constant in memory.
asmjit::Operand Emitter::DoubleOperand(size_t index) {
  const Atom& atom = operand(index);
  if (atom.is_constant()) {
    return out_.Constant(std::bit_cast<uint64_t>(
        fast_path::Term(atom.value, [&] { return IsExactTerm(index); })));
  }
  const cps::Fact fact = places_.FactOf(atom);
  if (fact.Is(type::kDouble)) return places_.Unboxed(atom);
  const Gp word = places_.Low(atom);
  const Xmm number = places_.NewXmm();
  if (fact.Is(type::kInteger)) {
    out_.ToDouble(number, word, IsExactTerm(index));
    return number;
  }

  const uint8_t as_integer =
      index == 0 ? core::kSawIntegerAndDouble : core::kSawDoubleAndInteger;
  const bool may_be_integer =
      seen() == 0 || (seen() & as_integer) != 0 || GivesDoubleForIntegers();
  const Label leave = Leave(core::kSawHardIntegers);
  const Label other = may_be_integer ? out_.newLabel() : leave;
  out_.j(x86::negateCond(TestType(word, {type::kDouble}, {}, {})), other);
  out_.movq(number, x86::rax);  // The test leaves it there, unboxed.
  if (!may_be_integer) {
    places_.Learn(atom, {type::kDouble});
    places_.Of(atom.var).xmm = static_cast<int>(number.id());
    return number;
  }
  const Label done = out_.newLabel();
  out_.bind(done);
  places_.Learn(atom, {type::kSmallNumber});
  const Output::In rare(out_, Output::kRare);
  out_.bind(other);
  out_.j(x86::negateCond(TestType(word, {type::kInteger}, {}, {})), leave);
  out_.ToDouble(number, word, IsExactTerm(index));
  out_.jmp(done);
  return number;
}

Xmm Emitter::DoubleInRegister(size_t index) {
  const asmjit::Operand number = DoubleOperand(index);
  if (number.isReg()) return number.as<Xmm>();
  const Xmm loaded = places_.NewXmm();
  out_.movsd(loaded, number.as<Mem>());
  return loaded;
}

void Emitter::JumpUnlessIntegers(Gp a, Gp b, Label target) {
  out_.mov(x86::rax, a);
  out_.and_(x86::rax, b);
  out_.cmp(x86::rax, out_.IntegerTag());
  out_.jb(target);
}

// Two integers must give an integer, or at least be known to.
void Emitter::RefuseTwoIntegers() {
  const auto may_be_integer = [this](const Atom& atom) {
    return places_.FactOf(atom).MayBe(type::kInteger);
  };
  if (!std::ranges::all_of(now_.operands, may_be_integer)) return;
  const Gp a = places_.Word(now_.operands.front());
  const Gp b = places_.Word(now_.operands.back());
  const Label good = out_.newLabel();
  JumpUnlessIntegers(a, b, good);
  out_.jmp(Leave(core::kSawHardIntegers));
  out_.bind(good);
}

void Emitter::ConvertToDouble(Xmm to, Gp word, Label not_number,
                              bool minus_zero) {
  const Label done = out_.newLabel();
  out_.ToDouble(to, word, minus_zero);
  out_.j(TestType(word, {type::kInteger}, {}, {}), done);
  out_.j(x86::negateCond(TestType(word, {type::kDouble}, {}, {})), not_number);
  out_.movq(to, x86::rax);
  out_.bind(done);
}

bool Emitter::EmitNumeric() {
  if (op() == Op::kSubtract && now_.operands.size() == 1) {
    now_.negates = true;
    now_.operands.push_back(Atom::Constant(Value::Integer(-1)));
  }
  const bool binary =
      op() <= Op::kModulo || op() == Op::kMin || op() == Op::kMax;
  if (now_.operands.size() != (binary ? 2 : 1)) return false;
  const Mode mode = ChooseMode();
  if (op() >= Op::kQuotient && op() <= Op::kModulo) return EmitDivision(mode);
  if (op() == Op::kDivide || op() == Op::kSqrt || op() == Op::kInexact) {
    if (mode == Mode::kGeneral ||
        (mode == Mode::kIntegers && !GivesDoubleForIntegers())) {
      return false;
    }
    if (op() != Op::kDivide) return EmitOnDouble();
    EmitDoubleArithmetic();
    return true;
  }
  if (op() > Op::kModulo) {
    return mode != Mode::kGeneral &&
           (mode == Mode::kIntegers ? EmitOnInteger() : EmitOnDouble());
  }
  switch (mode) {
    case Mode::kIntegers:
      EmitIntegerArithmetic();
      return true;
    case Mode::kDoubles:
      EmitDoubleArithmetic();
      return true;
    case Mode::kGeneral:
      EmitGeneralArithmetic();
      return true;
  }
}

void Emitter::EmitIntegerArithmetic() {
  if (op() != Op::kSubtract && operand(0).is_constant()) {
    std::swap(now_.operands[0], now_.operands[1]);
  }
  const Gp left = Require(operand(0), {type::kInteger}, core::kSawHardIntegers);
  const asmjit::Operand right = IntegerOperand(1);
  const int wish = wishes_[now_.result];
  const bool stays = wish == static_cast<int>(left.id()) || wish == kNowhere ||
                     places_.FreeGpr(wish) != wish;
  if (op() != Op::kMultiply && stays && Dies(operand(0)) &&
      operand(0).var != operand(1).var) {
    places_.Of(operand(0).var).untagged = true;
    const Label undo = out_.newLabel();
    out_.emit(OnIntegers(op()), left.r32(), right);
    out_.jo(undo);
    const Output::In rare(out_, Output::kRare);
    out_.bind(undo);
    out_.emit(OnIntegers(op() == Op::kAdd ? Op::kSubtract : Op::kAdd),
              left.r32(), right);
    out_.jmp(Leave(core::kSawHardIntegers));
    return Give(left, {type::kInteger}, /*untagged=*/true);
  }

  const Gp result = places_.NewGpr(now_.result);
  out_.mov(result.r32(), left.r32());
  out_.emit(OnIntegers(op()), result.r32(), right);
  out_.jo(Leave(core::kSawHardIntegers));
  const bool by_positive = right.isImm() && right.as<asmjit::Imm>().value() > 0;
  if (op() == Op::kMultiply && !exact() && !by_positive) {
    // Zero times a negative number is minus zero, which is not an integer.
    const Label zero = out_.newLabel();
    const Label done = out_.newLabel();
    out_.test(result.r32(), result.r32());
    out_.jz(zero);
    out_.bind(done);
    const Output::In rare(out_, Output::kRare);
    out_.bind(zero);
    out_.mov(x86::eax, left.r32());
    out_.emit(x86::Inst::kIdOr, x86::eax, right);
    out_.js(Leave(core::kSawHardIntegers));
    out_.jmp(done);
  }
  Give(result, {type::kInteger}, /*untagged=*/true);
}

// See Primitive::is_rackets.
bool Emitter::MayAbsorb(size_t index) {
  return now_.primitive->is_rackets &&
         places_.FactOf(operand(index)).MayBe(type::kInteger) &&
         (!operand(index).is_constant() ||
          operand(index).value == Value::Integer(0));
}

void Emitter::EmitDoubleArithmetic() {
  const asmjit::Operand left = DoubleOperand(0);
  const asmjit::Operand right = DoubleOperand(1);
  if (!GivesDoubleForIntegers()) RefuseTwoIntegers();
  if (op() == Op::kDivide && exact() &&
      places_.FactOf(operand(1)).MayBe(type::kInteger) &&
      (!operand(1).is_constant() || operand(1).value.integer() == 0)) {
    out_.Compare(places_.Word(operand(1)), Value::Integer(0));
    out_.je(Leave(core::kSawHardIntegers));
  }
  for (const size_t index : {0, 1}) {
    if (!MayAbsorb(index)) continue;
    out_.Compare(places_.Word(operand(index)), Value::Integer(0));
    out_.je(Leave(core::kSawHardIntegers));
  }
  const bool in_place =
      left.isReg() &&
      (Dies(operand(0)) || places_.Of(operand(0).var).xmm == kNowhere);
  const Xmm result = in_place ? left.as<Xmm>() : places_.NewXmm();
  if (!in_place) {
    out_.emit(left.isReg() ? x86::Inst::kIdMovaps : x86::Inst::kIdMovsd, result,
              left);
  }
  out_.emit(OnDoubles(op()), result, right);
  Give(result);
}

void Emitter::EmitGeneralArithmetic() {
  const Gp a = places_.Word(operand(0));
  const Gp b = places_.Word(operand(1));
  const Gp result = places_.NewGpr(now_.result);
  const Label wider = out_.newLabel();
  const Label done = out_.newLabel();
  const Label slowly = ApplySlowly(result, done);
  JumpUnlessIntegers(a, b, wider);
  out_.mov(result.r32(), a.r32());
  out_.emit(OnIntegers(op()), result.r32(), b.r32());
  out_.jo(wider);
  if (op() == Op::kMultiply && !exact()) {
    out_.test(result.r32(), result.r32());
    out_.jz(slowly);
  }
  out_.or_(result, out_.IntegerTag());
  out_.bind(done);
  {
    const Output::In rare(out_, Output::kRare);
    out_.bind(wider);
    if (exact()) {
      const Label doubles = out_.newLabel();
      LoadWide(result, a, doubles);
      LoadWide(x86::rax, b, doubles);
      out_.emit(OnIntegers(op()), result, x86::rax);
      out_.jo(slowly);
      BoxWide(result, done);
      out_.bind(doubles);
    }
    for (const size_t index : {0, 1}) {
      if (!MayAbsorb(index)) continue;
      out_.Compare(index == 0 ? a : b, Value::Integer(0));
      out_.je(slowly);
    }
    ConvertToDouble(kScratchLeft, a, slowly, IsExactTerm(0));
    ConvertToDouble(kScratchRight, b, slowly, IsExactTerm(1));
    out_.emit(OnDoubles(op()), kScratchLeft, kScratchRight);
    out_.Box(result, kScratchLeft);
    out_.jmp(done);
  }
  Give(result, {exact() ? type::kNumber : type::kSmallNumber});
}

// With a NaN, "above" and "above or equal" are both false.
CondCode Emitter::CompareDoubles(Xmm a, Xmm b, Label no) {
  const Op order = AsComparison(op());
  if (order == Op::kLess || order == Op::kLessOrEqual) std::swap(a, b);
  out_.ucomisd(a, b);
  if (order == Op::kNumberEqual) {
    out_.jp(no);
    return CondCode::kEqual;
  }
  return order == Op::kLess || order == Op::kGreater ? CondCode::kA
                                                     : CondCode::kAE;
}

CondCode Emitter::CompareIntegers(Label no) {
  absl::InlinedVector<asmjit::Operand, 3> integers;
  for (size_t i = 0; i + 1 < now_.operands.size(); ++i) {
    integers.push_back(
        Require(operand(i), {type::kInteger}, core::kSawHardIntegers).r32());
  }
  integers.push_back(IntegerOperand(integers.size()));
  for (size_t i = 1; i < integers.size(); ++i) {
    if (i > 1) out_.j(x86::negateCond(OrderOfIntegers(op())), no);
    out_.emit(x86::Inst::kIdCmp, integers[i - 1], integers[i]);
  }
  return OrderOfIntegers(op());
}

CondCode Emitter::CompareNumbers(Label yes, Label no) {
  if (op() >= Op::kIsWhole) {
    const Gp word = places_.Word(operand(0));
    const Label slowly = TestSlowly(yes, no);
    const CondCode is_integer = TestType(word, {type::kInteger}, yes, no);
    out_.j(x86::negateCond(is_integer), slowly);
    if (op() == Op::kIsWhole) return is_integer;
    out_.test(word.r8(), 1);
    return op() == Op::kIsEven ? CondCode::kZero : CondCode::kNotZero;
  }
  if (now_.operands.size() == 1) {
    now_.operands.push_back(Atom::Constant(Value::Integer(0)));
  }
  const Mode mode = ChooseMode();
  if (mode == Mode::kIntegers || now_.operands.size() > 2) {
    return CompareIntegers(no);
  }
  if (mode == Mode::kDoubles) {
    const Xmm a = DoubleInRegister(0);
    return CompareDoubles(a, DoubleInRegister(1), no);
  }

  const Gp a = places_.Word(operand(0));
  const Gp b = places_.Word(operand(1));
  const Label wider = out_.newLabel();
  const Label slowly = TestSlowly(yes, no);
  JumpUnlessIntegers(a, b, wider);
  out_.cmp(a.r32(), b.r32());
  const Output::In rare(out_, Output::kRare);
  out_.bind(wider);
  if (exact()) {
    const Label doubles = out_.newLabel();
    LoadWide(x86::rax, a, doubles);
    LoadWide(x86::rdx, b, doubles);
    out_.cmp(x86::rax, x86::rdx);
    out_.j(OrderOfIntegers(op()), yes);
    out_.jmp(no);
    out_.bind(doubles);
  }
  ConvertToDouble(kScratchLeft, a, slowly);
  ConvertToDouble(kScratchRight, b, slowly);
  out_.j(CompareDoubles(kScratchLeft, kScratchRight, no), yes);
  out_.jmp(no);
  return OrderOfIntegers(op());
}

}  // namespace funclang::native
