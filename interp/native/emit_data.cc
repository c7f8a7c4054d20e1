// Making, reading and changing pairs, closures, boxes, vectors, strings,
// records and globals.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "gc/heap.h"
#include "gc/writes.h"
#include "interp/native/emitter.h"
#include "interp/runtime/fast_path.h"

namespace funclang::native {
namespace {

// The word at this index of an object, whose pointer has this tag.
Mem WordOf(Gp pointer, size_t index, uint64_t tag = 0) {
  return x86::qword_ptr(pointer,
                        static_cast<int>((index * sizeof(Value)) - tag));
}

Mem PartOf(Gp pair, bool car) {
  return WordOf(
      pair, (car ? offsetof(Pair, car) : offsetof(Pair, cdr)) / sizeof(Value),
      Value::kPairTag);
}

// For a word of an object that is not a value.
Atom Raw(uint64_t word) { return Atom::Constant(std::bit_cast<Value>(word)); }
Atom Raw(ObjectKind kind) { return Raw(static_cast<uint64_t>(kind)); }

gc::Contents ContentsOfCell(cps::Fact fact) {
  if (fact.Is(type::kPair)) return gc::Contents::kWatchedPair;
  return fact.Is(type::kBox | type::kRecord) ? gc::Contents::kAnything
                                             : gc::Contents::kWatched;
}

constexpr size_t kMostFields = gc::kLargestInline / sizeof(Value);
// A vector, a bytevector and an instance each have a kind and one more word.
constexpr size_t kWordsBeforeItems = 2;

}  // namespace

// As gc::FreeList::Take does.
void Emitter::TakeFrom(const gc::FreeList& list, size_t bytes, Label none) {
  const Label last_of_run = out_.newLabel();
  const Label found = out_.newLabel();
  out_.mov(x86::rax, out_.Field(&list.first));
  out_.cmp(x86::rax, out_.Field(&list.last));
  out_.je(last_of_run);
  out_.lea(x86::rdx, x86::ptr(x86::rax, static_cast<int>(gc::GranulesOf(bytes) *
                                                         gc::kGranule)));
  out_.bind(found);
  out_.mov(out_.Field(&list.first), x86::rdx);
  out_.prefetcht0(x86::ptr(x86::rax, gc::kPrefetchDistance));

  const Output::In detours(out_, Output::kDetours);
  out_.bind(last_of_run);
  out_.test(x86::rax, x86::rax);
  out_.jz(none);
  out_.mov(x86::rdx, x86::qword_ptr(x86::rax, offsetof(gc::FreeList, last)));
  out_.mov(out_.Field(&list.last), x86::rdx);
  out_.mov(x86::rdx, x86::qword_ptr(x86::rax, offsetof(gc::FreeList, first)));
  out_.jmp(found);
}

void Emitter::TakeCell(size_t bytes, gc::Contents contents) {
  const Label retry = out_.newLabel();
  const Label refill = out_.newLabel();
  out_.bind(retry);
  TakeFrom(job_.machine.free_lists.For(bytes, contents), bytes, refill);
  const Output::In detours(out_, Output::kDetours);
  Detour& detour = AddDetour(refill, Detour::kRefillCells);
  detour.size = bytes;
  detour.contents = contents;
  out_.jmp(retry);
}

void Emitter::EmitAllocation(const cps::Atoms& words, int tag, cps::Fact fact) {
  TakeCell(words.size() * sizeof(Value), ContentsOfCell(fact));
  if (words.size() % 2 != 0) out_.mov(WordOf(x86::rax, words.size()), 0);
  for (size_t i = 0; i < words.size(); ++i) {
    places_.Store(WordOf(x86::rax, i), words[i]);
  }
  const Gp result = Result();
  out_.lea(result, x86::ptr(x86::rax, tag));
  Give(result, fact);
}

void Emitter::EmitClosure(const cps::Binding& binding) {
  cps::Atoms words = binding.operands;
  words.insert(words.begin(), Raw(std::bit_cast<uint64_t>(binding.function)));
  if (words.size() > kMostFields) {
    LeaveAlways();
    return Give(Result());
  }
  EmitAllocation(words, Value::kClosureTag, {type::kClosure});
}

void Emitter::GiveField(const Mem& field) {
  const Gp result = Result();
  out_.mov(result, field);
  Give(result);
}

// As ToChange does, unless the value is sure to be no pointer.
void Emitter::SetWatchedField(const Mem& field, const Atom& value) {
  constexpr cps::Types kImmediate = type::kSmallNumber | type::kBoolean |
                                    type::kNil | type::kCharacter |
                                    type::kOtherMarker;
  places_.Store(field, value);
  if (!places_.FactOf(value).Is(kImmediate)) {
    out_.lea(x86::eax, field);
    out_.shr(x86::eax, gc::kPageBits);
    out_.movzx(x86::eax, x86::ax);
    out_.mov(x86::rdx, out_.Address(gc::written_pages.data(), "written_pages"));
    out_.mov(x86::byte_ptr(x86::rdx, x86::rax), 1);
  }
  GiveUnit();
}

void Emitter::SetField(const Mem& field, const Atom& value) {
  places_.Store(field, value);
  GiveUnit();
}

// The name spells the path: cadr is the car of the cdr.
void Emitter::EmitDescent() {
  const std::string_view name = now_.primitive->name;
  Gp pair = Require(operand(0), {type::kPair});
  for (size_t i = name.size() - 2; i > 1; --i) {
    out_.mov(x86::rdx, PartOf(pair, name[i] == 'a'));
    pair = x86::rdx;
    out_.j(x86::negateCond(TestType(pair, {type::kPair}, {}, {})), Leave());
  }
  GiveField(PartOf(pair, name[1] == 'a'));
}

// Puts the second operand in rax, and leaves unless it is below `size`.
void Emitter::LoadIndex(const Mem& size) {
  const Atom& index = operand(1);
  if (index.is_constant() && index.value.is_integer()) {
    out_.mov(x86::rax, index.value.integer());
  } else if (seen() == 0 || places_.FactOf(index).Is(type::kInteger)) {
    out_.movsxd(x86::rax,
                Require(index, {type::kInteger}, core::kSawDoubles).r32());
  } else {
    ConvertToDouble(kScratchLeft, places_.Word(index), Leave());
    out_.cvttsd2si(x86::rax, kScratchLeft);
    out_.cvtsi2sd(kScratchRight, x86::rax);
    out_.ucomisd(kScratchLeft, kScratchRight);
    out_.jne(Leave());
  }
  out_.cmp(x86::rax, size);  // With no sign, a negative one is very large.
  out_.jae(Leave());
}

// Leaves unless the vector has an item at the second operand.
Mem Emitter::ItemOf(Gp vector) {
  constexpr uint32_t kFew = 1 << 16;
  const Value index = operand(1).value;
  const auto fixed = static_cast<uint32_t>(index.integer());
  if (!operand(1).is_constant() || !index.is_integer() || fixed >= kFew) {
    LoadIndex(WordOf(vector, 1));
    return x86::qword_ptr(vector, x86::rax, 3,
                          kWordsBeforeItems * sizeof(Value));
  }
  if (cps::Fact fact = places_.FactOf(operand(0)); fixed >= fact.least_items) {
    out_.cmp(WordOf(vector, 1), fixed);
    out_.jbe(Leave());
    fact.least_items = fixed + 1;
    places_.Learn(operand(0), fact);
  }
  return WordOf(vector, kWordsBeforeItems + fixed);
}

void Emitter::EmitIndexed() {
  const cps::Types kind = cps::RequiredBy(op());
  const Gp object = Require(operand(0), {kind});
  if (kind == type::kVector) {
    const Mem item = ItemOf(object);
    return op() == Op::kVectorRef ? GiveField(item)
                                  : SetWatchedField(item, operand(2));
  }

  // What is left are bytes: a bytevector's, or an ASCII string's.
  const bool is_string = kind == type::kString;
  const bool sets = now_.operands.size() == 3;
  const Gp value =
      sets
          ? Require(operand(2), {is_string ? type::kCharacter : type::kInteger})
          : places_.NewGpr(now_.result);
  if (is_string) {
    const Mem length = x86::qword_ptr(object, String::Layout::kLength);
    out_.mov(x86::rax, length);
    out_.xor_(x86::rax, x86::qword_ptr(object, String::Layout::kSize));
    out_.or_(x86::rax, x86::qword_ptr(object, String::Layout::kPoints));
    out_.jnz(Leave());
    LoadIndex(length);
    out_.add(x86::rax, x86::qword_ptr(object, String::Layout::kBytes));
  } else {
    LoadIndex(WordOf(object, 1));
    out_.lea(x86::rax,
             x86::ptr(object, x86::rax, 0, kWordsBeforeItems * sizeof(Value)));
  }
  constexpr int kFirstCharacter = Value::Character(0).bits();
  if (!sets) {
    out_.movzx(value.r32(), x86::byte_ptr(x86::rax));
    if (is_string) out_.lea(value, x86::ptr(kFirstCharacter, value, 3));
    return Give(value, {is_string ? type::kCharacter : type::kInteger},
                /*untagged=*/!is_string);
  }
  out_.lea(x86::edx, x86::ptr(value, is_string ? -kFirstCharacter : 0));
  if (is_string) out_.shr(x86::edx, 3);
  out_.cmp(x86::edx, is_string ? 0x7f : 0xff);
  out_.ja(Leave());
  out_.mov(x86::byte_ptr(x86::rax), x86::dl);
  GiveUnit();
}

void Emitter::EmitGlobal() {
  out_.mov(x86::rax,
           out_.Address(&operand(0).value.As<Global>()->value, "global"));
  const Mem value = WordOf(x86::rax, 0);
  out_.cmp(value, Value::Unbound().bits());
  out_.je(Leave());
  op() == Op::kLoadGlobal ? GiveField(value) : SetField(value, operand(1));
}

bool Emitter::EmitData() {
  if ((seen() & core::kSawSomethingElse) != 0) return false;
  const auto fixed_index = [this](size_t at) {
    return operand(at).is_constant() ? operand(at).value.integer() : kNowhere;
  };
  // With no expression, it is the box of a variable and needs no check.
  const auto box = [this] {
    return now_.expr == nullptr ? places_.Word(operand(0))
                                : Require(operand(0), {type::kBox});
  };
  if ((op() >= Op::kCar && op() <= Op::kCaddr) || op() == Op::kDescend) {
    EmitDescent();
    return true;
  }
  cps::Atoms words = now_.operands;
  switch (op()) {
    case Op::kCons:
      EmitAllocation({operand(1), operand(0)}, Value::kPairTag, {type::kPair});
      return true;
    case Op::kBox:
      EmitAllocation({Raw(ObjectKind::kBox), operand(0)}, 0, {type::kBox});
      return true;
    case Op::kVector:
      words.insert(words.begin(),
                   {Raw(ObjectKind::kVector), Raw(words.size())});
      if (words.size() > kMostFields) return false;
      EmitAllocation(words, 0, {type::kVector});
      return true;
    case Op::kMakeInstance:
      words.insert(words.begin(), Raw(ObjectKind::kInstance));
      if (words.size() > kMostFields) return false;
      EmitAllocation(words, 0,
                     {type::kInstance, operand(0).is_constant()
                                           ? operand(0).value.As<RecordType>()
                                           : nullptr});
      return true;
    case Op::kRecord:
      EmitAllocation({Raw(ObjectKind::kRecord), operand(0), operand(1)}, 0,
                     {type::kRecord});
      return true;
    case Op::kContents:
      GiveField(
          WordOf(Require(operand(0), {type::kRecord}), kWordsBeforeItems));
      return true;
    case Op::kUnbox:
      GiveField(WordOf(box(), 1));
      return true;
    case Op::kSetBox:
      SetField(WordOf(box(), 1), operand(1));
      return true;
    case Op::kSetCar:
    case Op::kSetCdr: {
      const Gp pair = Require(operand(0), {type::kPair});
      SetWatchedField(PartOf(pair, op() == Op::kSetCar), operand(1));
      return true;
    }
    case Op::kVectorRef:
    case Op::kVectorSet:
    case Op::kStringRef:
    case Op::kStringSet:
    case Op::kByteRef:
    case Op::kByteSet:
      EmitIndexed();
      return true;
    case Op::kVectorLength:
    case Op::kStringLength:
    case Op::kCharToInteger:
      EmitCount();
      return true;
    case Op::kField:
    case Op::kSetField: {
      // The library has tested the instance's type.
      const size_t at = op() == Op::kField ? 2 : 1;
      const Gp instance = places_.Word(operand(0));
      if (fixed_index(at) == kNowhere) {
        out_.mov(x86::eax, places_.Low(operand(at)).r32());
      }
      const Mem field =
          fixed_index(at) != kNowhere
              ? WordOf(instance, kWordsBeforeItems + fixed_index(at))
              : x86::qword_ptr(instance, x86::rax, 3,
                               kWordsBeforeItems * sizeof(Value));
      op() == Op::kField ? GiveField(field)
                         : SetWatchedField(field, operand(2));
      return true;
    }
    case Op::kCaptured:
    case Op::kSetCaptured: {
      const Mem field = WordOf(places_.Word(operand(0)), 1 + fixed_index(1),
                               Value::kClosureTag);
      op() == Op::kCaptured ? GiveField(field)
                            : SetWatchedField(field, operand(2));
      return true;
    }
    case Op::kLoadGlobal:
    case Op::kStoreGlobal:
      EmitGlobal();
      return true;
    case Op::kInitialized: {
      const cps::Fact fact = places_.FactOf(operand(0));
      const Gp value = places_.Word(operand(0));
      out_.Compare(value, Value::Unbound());
      out_.je(Leave());
      const bool stays = Dies(operand(0));
      const Gp result = stays ? value : places_.NewGpr(now_.result);
      if (!stays) out_.mov(result, value);
      Give(result, fact);
      return true;
    }
    default:
      return false;
  }
}

void Emitter::EmitCount() {
  const Gp object = Require(operand(0), {cps::RequiredBy(op())});
  if (op() == Op::kCharToInteger) {
    out_.lea(x86::eax,
             x86::ptr(object, -static_cast<int>(Value::Character(0).bits())));
    out_.shr(x86::eax, 3);
  } else {
    out_.mov(x86::rax, op() == Op::kVectorLength
                           ? WordOf(object, 1)
                           : x86::qword_ptr(object, String::Layout::kLength));
    out_.cmp(x86::rax, INT32_MAX);
    out_.ja(Leave());
  }
  GiveEax();
}

}  // namespace funclang::native
