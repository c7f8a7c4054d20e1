// Exact integers of up to 63 bits. Hashes, checksums and random numbers often
// pass 32, where each is a Bignum of one limb. General code does those in line.

#include "gc/heap.h"
#include "interp/native/emitter.h"

namespace funclang::native {
namespace {

Mem SignOf(Gp bignum) { return x86::qword_ptr(bignum, sizeof(Object)); }
Mem LimbOf(Gp bignum) { return x86::qword_ptr(bignum, sizeof(Bignum)); }
constexpr int kBignumKind = static_cast<int>(ObjectKind::kBignum);

}  // namespace

void Emitter::LoadWide(Gp to, Gp word, Label other) {
  const Label done = out_.newLabel();
  out_.movsxd(to, word.r32());
  out_.j(TestType(word, {type::kInteger}, {}, {}), done);
  out_.test(out_.TagMask(), word);
  out_.jnz(other);
  out_.cmp(x86::qword_ptr(word), kBignumKind);
  out_.jne(other);
  out_.mov(to, SignOf(word));
  out_.inc(to);
  out_.test(to, ~2);  // So its signed size was 1 or -1.
  out_.jnz(other);
  out_.mov(to, LimbOf(word));
  out_.test(to, to);
  out_.js(other);
  out_.imul(to, SignOf(word));
  out_.bind(done);
}

void Emitter::BoxWide(Gp number, Label done) {
  const Label large = out_.newLabel();
  out_.movsxd(x86::rax, number.r32());
  out_.cmp(x86::rax, number);
  out_.jne(large);
  out_.mov(number.r32(), number.r32());
  out_.or_(number, out_.IntegerTag());
  out_.jmp(done);

  out_.bind(large);
  TakeCell(sizeof(Bignum) + sizeof(uint64_t), gc::Contents::kNoPointers);
  out_.mov(x86::qword_ptr(x86::rax), kBignumKind);
  out_.mov(x86::rdx, number);
  out_.sar(x86::rdx, 63);
  out_.or_(x86::rdx, 1);
  out_.mov(SignOf(x86::rax), x86::rdx);
  out_.imul(number, x86::rdx);
  out_.mov(LimbOf(x86::rax), number);
  out_.mov(number, x86::rax);
  out_.jmp(done);
}

}  // namespace funclang::native
