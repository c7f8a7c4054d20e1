// Tests of type and of sameness, and checks that leave if a type is wrong.

#include <array>
#include <cstddef>
#include <ranges>

#include "interp/native/emitter.h"
#include "interp/runtime/fast_path.h"

namespace funclang::native {
namespace {

Mem KindOf(Gp object) { return x86::qword_ptr(object, 0); }
int AsNumber(ObjectKind kind) { return static_cast<int>(kind); }

ObjectKind KindFor(cps::Types types) {
  switch (types) {
    case type::kSymbol:
      return ObjectKind::kSymbol;
    case type::kString:
      return ObjectKind::kString;
    case type::kVector:
      return ObjectKind::kVector;
    case type::kBytevector:
      return ObjectKind::kBytevector;
    case type::kRecord:
      return ObjectKind::kRecord;
    case type::kBox:
      return ObjectKind::kBox;
    default:
      return ObjectKind::kInstance;
  }
}

// Sets the zero flag if the word has this tag.
void TestTag(Output& out, Gp word, uint64_t tag) {
  if (tag != 0) out.lea(x86::rax, x86::ptr(word, -static_cast<int>(tag)));
  out.test(out.TagMask(), tag != 0 ? Gp(x86::rax) : word);
}

CondCode TestKinds(Output& out, Gp word, ObjectKind first, ObjectKind last,
                   Label no) {
  TestTag(out, word, 0);
  out.jnz(no);
  if (first == last) {
    out.cmp(KindOf(word), AsNumber(first));
    return CondCode::kEqual;
  }
  out.mov(x86::rax, KindOf(word));
  out.sub(x86::rax, AsNumber(first));
  out.cmp(x86::rax, AsNumber(last) - AsNumber(first));
  return CondCode::kUnsignedLE;
}

// An Instance and a Record both have their type after their kind.
CondCode TestRecord(Output& out, Gp word, ObjectKind kind, const Mem& wanted,
                    Label no) {
  out.j(x86::negateCond(TestKinds(out, word, kind, kind, no)), no);
  out.mov(x86::rax, x86::qword_ptr(word, sizeof(Object)));
  out.cmp(x86::rax, wanted);
  return CondCode::kEqual;
}

CondCode OrderOfCharacters(Op op) {
  switch (op) {
    case Op::kCharLess:
      return CondCode::kUnsignedLT;
    case Op::kCharLessOrEqual:
      return CondCode::kUnsignedLE;
    case Op::kCharGreater:
      return CondCode::kUnsignedGT;
    case Op::kCharGreaterOrEqual:
      return CondCode::kUnsignedGE;
    default:
      return CondCode::kEqual;
  }
}

// Whether two values are `equal?`, if they are small trees of pairs with simple
// leaves. Otherwise Failed. It calls nothing, so it has few registers to save.
[[clang::preserve_all]] Value EqualAtAGlance(Value a, Value b) {
  constexpr size_t kMostPairs = 64;
  std::array<const Pair*, 2 * kMostPairs> waiting;  // For their cdrs.
  size_t count = 0;
  for (size_t left = kMostPairs;;) {
    if (a == b) {
      if (count == 0) return Value::Boolean(true);
      b = waiting[--count]->cdr;
      a = waiting[--count]->cdr;
    } else if (a.is_pair() && b.is_pair()) {
      if (left-- == 0) return Value::Failed();
      waiting[count++] = a.pair();
      waiting[count++] = b.pair();
      a = a.pair()->car;
      b = b.pair()->car;
    } else {
      return Value::BothIntegers(a, b) || a.is_pair() || b.is_pair() ||
                     fast_path::IsUnique(a) || fast_path::IsUnique(b)
                 ? Value::Boolean(false)
                 : Value::Failed();
    }
  }
}

bool ComparesCharacters(Op op) {
  return op >= Op::kCharEqual && op <= Op::kCharGreaterOrEqual;
}

}  // namespace

CondCode Emitter::TestType(Gp word, cps::Fact wanted, Label yes, Label no) {
  switch (wanted.types) {
    case type::kInteger:
      out_.cmp(word, out_.IntegerTag());
      return CondCode::kUnsignedGE;
    case type::kDouble:
      // Less its offset, anything else is above every double.
      out_.mov(x86::rax, word);
      out_.add(x86::rax, out_.IntegerTag());
      out_.cmp(x86::rax, out_.Field(&job_.machine.past_doubles));
      return CondCode::kUnsignedLT;
    case type::kNumber:
      out_.test(out_.IntegerTag(), word);
      out_.jnz(yes);
      return TestKinds(out_, word, ObjectKind::kBignum, ObjectKind::kRatio, no);
    case type::kPair:
      TestTag(out_, word, Value::kPairTag);
      return CondCode::kZero;
    case type::kProcedure:
      TestTag(out_, word, Value::kClosureTag);
      out_.jz(yes);
      return TestKinds(out_, word, ObjectKind::kPrimitive,
                       ObjectKind::kComposable, no);
    case type::kNil:
    case type::kTrue:
    case type::kFalse:
      out_.Compare(word, wanted.Is(type::kNil)
                             ? Value::Nil()
                             : Value::Boolean(wanted.Is(type::kTrue)));
      return CondCode::kEqual;
    case type::kAny & ~type::kFalse:
      out_.Compare(word, Value::Boolean(false));
      return CondCode::kNotEqual;
    case type::kBoolean:
      out_.mov(x86::rax, word);
      out_.or_(x86::rax,
               Value::Boolean(true).bits() ^ Value::Boolean(false).bits());
      out_.Compare(x86::rax, Value::Boolean(true));
      return CondCode::kEqual;
    case type::kCharacter:
      TestTag(out_, word, Value::kMarkerTag);
      out_.jnz(no);
      out_.Compare(word, Value::Character(0));
      return CondCode::kUnsignedGE;
    default:
      if (wanted.record != nullptr) {
        return TestRecord(out_, word, ObjectKind::kInstance,
                          out_.Constant(Value(wanted.record).bits()), no);
      }
      return TestKinds(out_, word, KindFor(wanted.types), KindFor(wanted.types),
                       no);
  }
}

Gp Emitter::Require(const Atom& atom, cps::Fact wanted, uint8_t lesson) {
  cps::Fact known = places_.FactOf(atom);
  const bool holds = known.Is(wanted.types) && (wanted.record == nullptr ||
                                                wanted.record == known.record);
  if (holds) {
    return wanted.Is(type::kInteger) ? places_.Low(atom) : places_.Word(atom);
  }
  const Gp word = places_.Word(atom);
  const Label yes = out_.newLabel();
  const Label no = Leave(lesson);
  out_.j(x86::negateCond(TestType(word, wanted, yes, no)), no);
  out_.bind(yes);
  if (wanted.record == nullptr) wanted.record = known.record;
  places_.Learn(atom, wanted);
  return word;
}

Label Emitter::TestSlowly(Label yes, Label no) {
  const Output::In detours(out_, Output::kDetours);
  const Label label = out_.newLabel();
  AddDetour(label, Detour::kApply);
  out_.Compare(x86::rax, Value::Boolean(true));
  out_.je(yes);
  out_.jmp(no);
  return label;
}

void Emitter::ComparePairs(Gp a, Gp b, Label yes, Label no, Label slowly) {
  // It keeps all other registers. Three pushes leave the stack aligned.
  constexpr std::array<Gp, 3> kLost = {x86::rdi, x86::rsi, x86::r11};
  for (const Gp& reg : kLost) out_.push(reg);
  out_.mov(x86::rax, a);
  out_.mov(x86::rsi, b);
  out_.mov(x86::rdi, x86::rax);
  out_.call(out_.Address(reinterpret_cast<const void*>(&EqualAtAGlance),
                         "EqualAtAGlance"));
  for (const Gp& reg : std::views::reverse(kLost)) out_.pop(reg);
  out_.Compare(x86::rax, Value::Boolean(true));
  out_.je(yes);
  out_.Compare(x86::rax, Value::Boolean(false));
  out_.je(no);
  out_.jmp(slowly);
}

// For kIdentical, kEq and kEqual, and for Funclang's `=`, which takes anything.
CondCode Emitter::TestSameness(Label yes, Label no) {
  // Values of these types are the same as nothing but themselves.
  cps::Types unique = type::kSymbol | type::kBoolean | type::kNil |
                      type::kCharacter | type::kOtherMarker | type::kClosure;
  if (op() == Op::kEq) unique = type::kAny & ~type::kNumber;
  if (exact()) unique |= type::kInteger;
  const cps::Fact left = places_.FactOf(operand(0));
  const cps::Fact right = places_.FactOf(operand(1));
  const bool by_identity =
      op() == Op::kIdentical || left.Is(unique) || right.Is(unique);
  const Gp a = places_.Word(operand(0));
  if (by_identity && operand(1).is_constant()) {
    out_.Compare(a, operand(1).value);
    return CondCode::kEqual;
  }
  const Gp b = places_.Word(operand(1));
  if (by_identity) {
    out_.cmp(a, b);
    return CondCode::kEqual;
  }

  const Label slowly = TestSlowly(yes, no);
  const Label by_words = out_.newLabel();
  out_.mov(x86::rax, a);
  out_.and_(x86::rax, b);
  out_.cmp(x86::rax, out_.IntegerTag());
  out_.jae(by_words);
  out_.test(out_.IntegerTag(), a);
  out_.jnz(slowly);
  if (op() != Op::kEq) {
    const Label not_pair = out_.newLabel();
    TestTag(out_, a, Value::kPairTag);
    out_.jnz(not_pair);
    TestTag(out_, b, Value::kPairTag);
    out_.jnz(no);
    ComparePairs(a, b, yes, no, slowly);
    out_.bind(not_pair);
    out_.j(
        TestKinds(out_, a, ObjectKind::kSymbol, ObjectKind::kSymbol, by_words),
        by_words);
    // Most strings that differ do so in their length.
    out_.cmp(KindOf(a), AsNumber(ObjectKind::kString));
    out_.jne(slowly);
    out_.j(x86::negateCond(TestType(b, {type::kString}, yes, no)), no);
    out_.mov(x86::rax, x86::qword_ptr(a, String::Layout::kLength));
    out_.cmp(x86::rax, x86::qword_ptr(b, String::Layout::kLength));
    out_.je(slowly);
  } else if (exact()) {
    out_.j(
        TestKinds(out_, a, ObjectKind::kBignum, ObjectKind::kRatio, by_words),
        slowly);
  }
  out_.bind(by_words);
  out_.cmp(a, b);
  return CondCode::kEqual;
}

CondCode Emitter::TestCharacters(Label no) {
  absl::InlinedVector<asmjit::Operand, 3> characters;
  for (const Atom& atom : now_.operands) {
    if (!characters.empty() && atom.is_constant() &&
        atom.value.is_character() &&
        characters.size() + 1 == now_.operands.size()) {
      characters.push_back(asmjit::imm(atom.value.bits()));
    } else {
      characters.push_back(Require(atom, {type::kCharacter}));
    }
  }
  for (size_t i = 1; i < characters.size(); ++i) {
    if (i > 1) out_.j(x86::negateCond(OrderOfCharacters(op())), no);
    out_.emit(x86::Inst::kIdCmp, characters[i - 1], characters[i]);
  }
  return OrderOfCharacters(op());
}

CondCode Emitter::EmitTest(Label yes, Label no) {
  const bool has_failed = (seen() & core::kSawSomethingElse) != 0;
  if (const auto test = cps::TypeTest::Of(op(), now_.operands)) {
    const bool needs_boolean = op() == Op::kCondition || op() == Op::kNot;
    if (!needs_boolean || !has_failed) {
      const Gp word = needs_boolean ? Require(operand(0), {type::kBoolean})
                                    : places_.Word(operand(0));
      return TestType(word, test->wanted(), yes, no);
    }
  } else if (op() == Op::kIsRecord && operand(0).is_constant()) {
    const Gp word = places_.Word(operand(1));
    return TestRecord(out_, word, ObjectKind::kRecord,
                      out_.Constant(operand(0).value.bits()), no);
  } else if ((op() >= Op::kEq && op() <= Op::kEqual) ||
             (op() == Op::kNumberEqual && !exact() && has_failed)) {
    return TestSameness(yes, no);
  } else if (IsNumeric(op())) {
    return CompareNumbers(yes, no);
  } else if (ComparesCharacters(op()) && !has_failed) {
    return TestCharacters(no);
  } else if (op() == Op::kSameFunction) {
    TestTag(out_, places_.Word(operand(0)), Value::kClosureTag);
    out_.jnz(no);
    out_.mov(x86::rdx,
             out_.Address(job_.procedure.FunctionOf(operand(1)), "function"));
    out_.cmp(x86::rdx, x86::qword_ptr(x86::rax, offsetof(Closure, function)));
    return CondCode::kEqual;
  } else if (op() == Op::kIsInstance) {
    const Gp word = places_.Word(operand(0));
    const Gp wanted = places_.Word(operand(1));
    out_.j(x86::negateCond(TestType(word, {type::kInstance}, yes, no)), no);
    out_.cmp(wanted, x86::qword_ptr(word, sizeof(Object)));
    return CondCode::kEqual;
  }
  out_.jmp(TestSlowly(yes, no));
  return CondCode::kEqual;
}

bool Emitter::EmitTestAsValue() {
  const size_t count = now_.operands.size();
  const bool is_chain = count == 3 && seen() == 0 &&
                        (ComparesCharacters(op()) || op() <= Op::kNumberEqual);
  if (count != OperandCount(op()) && !is_chain) return false;
  const Gp result = places_.NewGpr(now_.result);
  const Label yes = out_.newLabel();
  const Label no = out_.newLabel();
  const Label done = out_.newLabel();
  // A branch here could be mispredicted, and then the one on its result too.
  const CondCode holds = EmitTest(yes, no);
  out_.mov(x86::eax, Value::Boolean(true).bits());
  out_.mov(result.r32(), Value::Boolean(false).bits());
  out_.cmov(holds, result.r32(), x86::eax);
  out_.bind(done);
  {
    const Output::In rare(out_, Output::kRare);
    for (const bool truth : {true, false}) {
      out_.bind(truth ? yes : no);
      out_.Load(result, Value::Boolean(truth));
      out_.jmp(done);
    }
  }
  Give(result, {type::kBoolean});
  return true;
}

}  // namespace funclang::native
