// Whole division, and the functions of numbers that take an instruction or two.

#include <bit>
#include <cstdint>

#include "interp/native/emitter.h"

namespace funclang::native {
namespace {

bool CanRound() { return asmjit::CpuInfo::host().features().x86().hasSSE4_1(); }

x86::RoundImm RoundingFor(Op op) {
  if (op == Op::kFloor) return x86::RoundImm::kDown;
  if (op == Op::kCeiling) return x86::RoundImm::kUp;
  return op == Op::kRound ? x86::RoundImm::kNearest : x86::RoundImm::kTrunc;
}

}  // namespace

// Only for a divisor from 1. Unless numbers are exact, the dividend must be
// from 0, so that no result is minus zero.
bool Emitter::EmitDivision(Mode mode) {
  if (mode != Mode::kIntegers) {
    EmitGeneralDivision();
    return true;
  }
  const Gp dividend =
      Require(operand(0), {type::kInteger}, core::kSawHardIntegers);
  const bool by_constant =
      operand(1).is_constant() && operand(1).value.integer() > 0;
  const Gp divisor = by_constant ? Gp()
                                 : Require(operand(1), {type::kInteger},
                                           core::kSawHardIntegers);
  if (!exact()) {
    out_.test(dividend.r32(), dividend.r32());
    out_.js(Leave(core::kSawHardIntegers));
  }
  if (by_constant) {
    DivideByConstant(dividend, operand(1).value.integer());
    return true;
  }
  out_.test(divisor.r32(), divisor.r32());
  out_.jle(Leave(core::kSawHardIntegers));
  out_.mov(x86::eax, dividend.r32());
  DivideSigned(divisor.r32());
  GiveEax();
  return true;
}

// Divides rax, or eax, in place. The divisor is positive.
void Emitter::DivideSigned(Gp divisor) {
  const Gp whole = divisor.isGpd() ? Gp(x86::eax) : Gp(x86::rax);
  const Gp rest = divisor.isGpd() ? Gp(x86::edx) : Gp(x86::rdx);
  divisor.isGpd() ? out_.cdq() : out_.cqo();
  out_.idiv(rest, whole, divisor);
  if (op() == Op::kRemainder) out_.mov(whole, rest);
  if (op() != Op::kModulo) return;
  out_.lea(whole, x86::ptr(x86::rdx, divisor.r64()));
  out_.test(rest, rest);
  out_.cmovns(whole, rest);
}

// Multiplies by a fraction just over 1 / divisor, as Granlund and Montgomery
// do.
void Emitter::DivideByConstant(Gp dividend, int32_t divisor) {
  const auto natural = static_cast<uint32_t>(divisor);
  const int bits = static_cast<int>(std::bit_width(natural - 1));
  const Label done = out_.newLabel();
  const Gp spare = exact() ? places_.NewGpr() : Gp();
  out_.mov(x86::eax, dividend.r32());
  if (exact()) {
    const Label negative = out_.newLabel();
    out_.test(x86::eax, x86::eax);
    out_.js(negative);
    const Output::In rare(out_, Output::kRare);
    out_.bind(negative);
    out_.mov(spare.r32(), divisor);
    DivideSigned(spare.r32());
    out_.jmp(done);
  }
  if (std::has_single_bit(natural)) {
    op() == Op::kQuotient ? out_.shr(x86::eax, bits)
                          : out_.and_(x86::eax, divisor - 1);
  } else {
    out_.mov(x86::edx, ((uint64_t{1} << (31 + bits)) / natural) + 1);
    out_.imul(x86::rax, x86::rdx);
    out_.shr(x86::rax, 31 + bits);
    if (op() != Op::kQuotient) {
      out_.imul(x86::eax, x86::eax, -divisor);
      out_.add(x86::eax, dividend.r32());
    }
  }
  out_.bind(done);
  GiveEax();
}

// Puts an integer in rax, or a double that is whole and from 1 to 2^53.
void Emitter::LoadWhole(Gp word, Label other) {
  const Label done = out_.newLabel();
  out_.movsxd(x86::rax, word.r32());
  out_.j(TestType(word, {type::kInteger}, {}, {}), done);
  ConvertToDouble(kScratchLeft, word, other);
  out_.cvttsd2si(x86::rax, kScratchLeft);
  out_.cvtsi2sd(kScratchRight, x86::rax);
  out_.ucomisd(kScratchLeft, kScratchRight);
  out_.jne(other);
  out_.lea(x86::rdx, x86::ptr(x86::rax, -1));
  out_.shr(x86::rdx, 53);
  out_.jnz(other);
  out_.bind(done);
}

void Emitter::EmitGeneralDivision() {
  const Gp a = places_.Word(operand(0));
  const Gp b = places_.Word(operand(1));
  const Gp result = places_.NewGpr(now_.result);
  const Label done = out_.newLabel();
  const Label slowly = ApplySlowly(result, done);
  const auto load = [&](Gp word) {
    exact() ? LoadWide(x86::rax, word, slowly) : LoadWhole(word, slowly);
    out_.test(x86::rax, x86::rax);
  };
  load(b);
  out_.jle(slowly);
  out_.mov(result, x86::rax);
  load(a);
  if (!exact()) out_.js(slowly);
  DivideSigned(result);
  out_.mov(result, x86::rax);
  const Label large = out_.newLabel();
  out_.cmp(result, INT32_MAX);
  out_.ja(large);
  out_.or_(result, out_.IntegerTag());
  {
    const Output::In rare(out_, Output::kRare);
    out_.bind(large);
    if (exact()) {
      BoxWide(result, done);
    } else {
      out_.cvtsi2sd(kScratchLeft, result);
      out_.Box(result, kScratchLeft);
      out_.jmp(done);
    }
  }
  out_.bind(done);
  Give(result, {exact() ? type::kNumber : type::kSmallNumber});
}

bool Emitter::EmitOnInteger() {
  const Gp first =
      Require(operand(0), {type::kInteger}, core::kSawHardIntegers);
  const Gp last =
      Require(now_.operands.back(), {type::kInteger}, core::kSawHardIntegers);
  out_.mov(x86::eax, first.r32());
  if (op() == Op::kAbs) {
    out_.neg(x86::eax);
    out_.jo(Leave(core::kSawHardIntegers));
    out_.cmovs(x86::eax, first.r32());
  } else if (op() == Op::kMin || op() == Op::kMax) {
    out_.cmp(x86::eax, last.r32());
    out_.cmov(op() == Op::kMin ? CondCode::kSignedGT : CondCode::kSignedLT,
              x86::eax, last.r32());
  }
  // Any rounding leaves an integer as it is.
  GiveEax();
  return true;
}

// Leaves unless an integer would convert to just these bits.
void Emitter::GiveAsInteger(Xmm whole) {
  const Gp result = places_.NewGpr(now_.result);
  out_.cvttsd2si(x86::eax, whole);
  out_.ToDouble(kScratchRight, x86::rax);
  out_.movq(x86::rdx, kScratchRight);
  out_.movq(result, whole);
  out_.cmp(result, x86::rdx);
  out_.jne(Leave(core::kSawHardIntegers));
  out_.mov(result.r32(), x86::eax);
  Give(result, {type::kInteger}, /*untagged=*/true);
}

bool Emitter::EmitOnDouble() {
  const bool rounds = op() >= Op::kFloor && op() <= Op::kTruncate;
  if (rounds && !CanRound()) return false;
  const Xmm first = DoubleInRegister(0);
  const Xmm last = now_.operands.size() > 1 ? DoubleInRegister(1) : first;
  if (op() != Op::kExact && !GivesDoubleForIntegers()) RefuseTwoIntegers();
  if (op() == Op::kExact) {
    GiveAsInteger(first);
    return true;
  }
  const Xmm result = places_.NewXmm();
  out_.movaps(result, last);
  if (rounds) {
    out_.roundsd(result, result, RoundingFor(op()));
  } else if (op() == Op::kAbs) {
    out_.psllq(result, 1);
    out_.psrlq(result, 1);
  } else if (op() == Op::kSqrt) {
    out_.sqrtsd(result, result);
    out_.ucomisd(result, result);
    out_.jp(Leave(core::kSawHardIntegers));
  } else if (op() != Op::kInexact) {
    out_.ucomisd(first, last);
    out_.jp(Leave(core::kSawHardIntegers));
    const Label done = out_.newLabel();
    if (now_.primitive->is_rackets) out_.je(done);
    op() == Op::kMin ? out_.minsd(result, first) : out_.maxsd(result, first);
    out_.bind(done);
  }
  if (rounds && !exact()) {
    GiveAsInteger(result);
  } else {
    Give(result);
  }
  return true;
}

}  // namespace funclang::native
