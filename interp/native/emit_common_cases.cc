// Primitives whose commonest case is a few instructions. Any other case goes to
// the primitive itself, and the code carries on with its result.

#include <array>
#include <cstddef>

#include "absl/container/node_hash_map.h"
#include "interp/native/emitter.h"

namespace funclang::native {
namespace {

using AsciiTable = std::array<Value, 128>;

// What a kOfCharacter primitive gives for each ASCII character.
const AsciiTable& TableOf(const Primitive* primitive, Machine& machine) {
  static auto& tables = *new absl::node_hash_map<const Primitive*, AsciiTable>;
  const auto [entry, fresh] = tables.try_emplace(primitive);
  for (char32_t c = 0; fresh && c < entry->second.size(); ++c) {
    const Value character = Value::Character(c);
    entry->second[c] = primitive->run(machine, {&character, 1});
  }
  return entry->second;
}

void LookUpCharacter(Output& out, const AsciiTable& table, Gp character,
                     Gp result, Label other) {
  // Characters are 8 apart, just as the table's entries are.
  static_assert(Value::Character(1).bits() - Value::Character(0).bits() ==
                sizeof(Value));
  out.lea(x86::rax,
          x86::ptr(character, -static_cast<int>(Value::Character(0).bits())));
  out.cmp(x86::rax, sizeof(table));
  out.jae(other);
  out.mov(x86::rdx, out.Address(table.data(), "table"));
  out.mov(result, x86::qword_ptr(x86::rdx, x86::rax));
}

void TestExactness(Output& out, Gp number, Gp result, Label done, Label other) {
  out.Load(result, Value::Boolean(true));
  out.cmp(number, out.IntegerTag());
  out.jae(done);
  out.test(out.IntegerTag(), number);
  out.jz(other);
  out.Load(result, Value::Boolean(false));
}

void CountShortList(Output& out, Gp list, Gp result, Label other) {
  constexpr int kTag = Value::kPairTag;
  constexpr int kShort = 1 << 12;  // A longer one may be a cycle.
  const Label next = out.newLabel();
  const Label end = out.newLabel();
  out.xor_(result.r32(), result.r32());
  out.mov(x86::rax, list);
  out.bind(next);
  out.lea(x86::rdx, x86::ptr(x86::rax, -kTag));
  out.test(out.TagMask(), x86::rdx);
  out.jnz(end);
  out.mov(x86::rax, x86::qword_ptr(x86::rax, int{offsetof(Pair, cdr)} - kTag));
  out.inc(result);
  out.cmp(result, kShort);
  out.jb(next);
  out.jmp(other);
  out.bind(end);
  out.cmp(x86::rax, Value::Nil().bits());
  out.jne(other);
  out.or_(result, out.IntegerTag());
}

}  // namespace

// For a name of up to 16 letters of ASCII, which one instruction can copy.
void Emitter::SpellSymbol(Gp symbol, Gp result, Label other) {
  // So a granule of letters can be read, however few there are.
  static_assert(sizeof(Symbol) % gc::kGranule == 0);
  const Mem size = x86::qword_ptr(symbol, sizeof(Object));
  const Mem letters = x86::xmmword_ptr(symbol, sizeof(Symbol));
  const auto field = [](int offset) {
    return x86::qword_ptr(x86::rax, offset);
  };
  out_.mov(x86::rdx, size);
  out_.dec(x86::rdx);
  out_.cmp(x86::rdx, gc::kGranule);
  out_.jae(other);
  out_.movups(kScratchLeft, letters);
  out_.pmovmskb(x86::eax, kScratchLeft);
  out_.bts(x86::eax, gc::kGranule);
  out_.bsf(x86::eax, x86::eax);  // The first byte that is not ASCII.
  out_.cmp(x86::eax, x86::edx);
  out_.jbe(other);
  TakeCell(gc::kGranule, gc::Contents::kNoPointers);
  out_.movups(kScratchLeft, letters);  // A refill may have used the register.
  out_.movups(x86::xmmword_ptr(x86::rax), kScratchLeft);
  out_.mov(result, x86::rax);
  TakeCell(sizeof(String), gc::Contents::kWatched);
  out_.mov(field(0), static_cast<int>(ObjectKind::kString));
  out_.mov(field(String::Layout::kBytes), result);
  out_.mov(field(String::Layout::kPoints), 0);
  out_.mov(x86::rdx, size);
  for (const int offset : {String::Layout::kLength, String::Layout::kSize,
                           String::Layout::kCapacity}) {
    out_.mov(field(offset), x86::rdx);
  }
  out_.mov(result, x86::rax);
}

bool Emitter::EmitCommonCase(const cps::Binding& binding) {
  if (op() < Op::kOfCharacter || op() > Op::kLength ||
      (seen() & core::kSawSomethingElse) != 0) {
    return false;
  }
  const Gp word = Require(operand(0), {cps::RequiredBy(op())});
  const Gp result = places_.NewGpr(now_.result);
  const Label done = out_.newLabel();
  const Label slowly = ApplySlowly(result, done);
  if (op() == Op::kOfCharacter) {
    LookUpCharacter(out_, TableOf(now_.primitive, job_.machine), word, result,
                    slowly);
  } else if (op() == Op::kIsExact) {
    TestExactness(out_, word, result, done, slowly);
  } else if (op() == Op::kSymbolToString) {
    SpellSymbol(word, result, slowly);
  } else {
    CountShortList(out_, word, result, slowly);
  }
  out_.bind(done);
  Give(result, cps::ResultOf(binding));
  return true;
}

}  // namespace funclang::native
