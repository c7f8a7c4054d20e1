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
  constexpr int kShort = 64;  // A longer one may be a cycle.
  const Label next = out.newLabel();
  const Label end = out.newLabel();
  out.xor_(result.r32(), result.r32());
  out.mov(x86::rax, list);
  out.bind(next);
  out.sub(x86::rax, Value::kPairTag);
  out.test(out.TagMask(), x86::rax);
  out.jnz(end);
  out.mov(x86::rax, x86::qword_ptr(x86::rax, offsetof(Pair, cdr)));
  out.inc(result);
  out.cmp(result, kShort);
  out.jb(next);
  out.jmp(other);
  out.bind(end);
  out.cmp(x86::rax, Value::Nil().bits() - Value::kPairTag);
  out.jne(other);
  out.or_(result, out.IntegerTag());
}

}  // namespace

bool Emitter::EmitCommonCase(const cps::Binding& binding) {
  if (op() < Op::kOfCharacter || op() > Op::kLength ||
      (seen() & core::kSawSomethingElse) != 0) {
    return false;
  }
  const Gp word = op() == Op::kOfCharacter
                      ? Require(operand(0), {type::kCharacter})
                      : places_.Word(operand(0));
  const Gp result = places_.NewGpr(now_.result);
  const Label done = out_.newLabel();
  const Label slowly = ApplySlowly(result, done);
  if (op() == Op::kOfCharacter) {
    LookUpCharacter(out_, TableOf(now_.primitive, job_.machine), word, result,
                    slowly);
  } else if (op() == Op::kIsExact) {
    TestExactness(out_, word, result, done, slowly);
  } else {
    CountShortList(out_, word, result, slowly);
  }
  out_.bind(done);
  Give(result, cps::ResultOf(binding));
  return true;
}

}  // namespace funclang::native
