#include "interp/cps/facts.h"

#include <algorithm>

#include "interp/runtime/fast_path.h"

namespace funclang::cps {
namespace {

Types TypeOfObject(Value value) {
  switch (value.object()->kind) {
    case ObjectKind::kBignum:
    case ObjectKind::kRatio:
      return type::kLargeNumber;
    case ObjectKind::kSymbol:
      return type::kSymbol;
    case ObjectKind::kString:
      return type::kString;
    case ObjectKind::kVector:
      return type::kVector;
    case ObjectKind::kBytevector:
      return type::kBytevector;
    case ObjectKind::kRecord:
      return type::kRecord;
    case ObjectKind::kBox:
      return type::kBox;
    case ObjectKind::kInstance:
      return type::kInstance;
    default:
      return value.is_procedure() ? type::kOtherProcedure : type::kOtherObject;
  }
}

Types TypeOf(Value value) {
  if (value.is_number()) {
    return value.is_integer() ? type::kInteger : type::kDouble;
  }
  if (value.is_object()) return TypeOfObject(value);
  if (value.is_pair()) return type::kPair;
  if (value.is_closure()) return type::kClosure;
  if (value.is_boolean()) return value.is_true() ? type::kTrue : type::kFalse;
  if (value.is_nil()) return type::kNil;
  if (value.is_character()) return type::kCharacter;
  return value == Value::Unbound() ? type::kUnbound : type::kOtherMarker;
}

const RecordType* AsRecordType(const Atom& atom) {
  return atom.is_constant() && atom.value.Is<RecordType>()
             ? atom.value.As<RecordType>()
             : nullptr;
}

// Zero unless the operation is a predicate that can never fail.
Types TypesAccepted(Op op) {
  switch (op) {
    case Op::kIsNull:
      return type::kNil;
    case Op::kIsPair:
      return type::kPair;
    case Op::kIsNumber:
      return type::kNumber;
    case Op::kIsSymbol:
      return type::kSymbol;
    case Op::kIsString:
      return type::kString;
    case Op::kIsVector:
      return type::kVector;
    case Op::kIsCharacter:
      return type::kCharacter;
    case Op::kIsBoolean:
      return type::kBoolean;
    case Op::kIsProcedure:
      return type::kProcedure;
    case Op::kIsFalse:
      return type::kFalse;
    case Op::kIsTrue:
      return type::kAny & ~type::kFalse;
    default:
      return 0;
  }
}

}  // namespace

Fact FactOf(Value constant) {
  return {TypeOf(constant),
          constant.Is<Instance>() ? constant.As<Instance>()->type : nullptr};
}

Fact ResultOf(const Binding& binding) {
  if (binding.function != nullptr) return {type::kClosure};
  const Op op = binding.op();
  if (IsTest(op)) return {type::kBoolean};
  if (IsNumeric(op)) {
    return {binding.primitive->exact ? type::kNumber : type::kSmallNumber};
  }
  switch (op) {
    case Op::kCons:
      return {type::kPair};
    case Op::kBox:
      return {type::kBox};
    case Op::kVector:
      return {type::kVector};
    case Op::kMakeInstance:
      return {type::kInstance, AsRecordType(binding.operands[0])};
    case Op::kStringRef:
      return {type::kCharacter};
    case Op::kSymbolToString:
      return {type::kString};
    case Op::kIsExact:
      return {type::kBoolean};
    case Op::kCharToInteger:
    case Op::kByteRef:
      return {type::kInteger};
    default:
      return {};
  }
}

Types RequiredBy(Op op) {
  if ((op >= Op::kCar && op <= Op::kCaddr) || op == Op::kDescend) {
    return type::kPair;
  }
  switch (op) {
    case Op::kSetCar:
    case Op::kSetCdr:
      return type::kPair;
    case Op::kUnbox:
    case Op::kSetBox:
      return type::kBox;
    case Op::kVectorRef:
    case Op::kVectorSet:
    case Op::kVectorLength:
      return type::kVector;
    case Op::kStringRef:
    case Op::kStringSet:
    case Op::kStringLength:
      return type::kString;
    case Op::kByteRef:
    case Op::kByteSet:
      return type::kBytevector;
    case Op::kField:
    case Op::kSetField:
      return type::kInstance;
    case Op::kSymbolToString:
      return type::kSymbol;
    case Op::kCharToInteger:
    case Op::kOfCharacter:
      return type::kCharacter;
    default:
      return type::kAny;
  }
}

Fact Either(Fact a, Fact b) {
  if (!a.MayBe(type::kInstance)) a.record = b.record;
  if (!b.MayBe(type::kInstance)) b.record = a.record;
  return {a.types | b.types, a.record == b.record ? a.record : nullptr,
          std::min(a.least_items, b.least_items)};
}

std::optional<TypeTest> TypeTest::Of(Op op, const Atoms& operands) {
  if (!IsTest(op) || operands.size() != OperandCount(op)) return std::nullopt;
  if (op == Op::kCondition) return TypeTest({type::kTrue}, type::kBoolean);
  if (op == Op::kNot) return TypeTest({type::kFalse}, type::kBoolean);
  if (op == Op::kIsInstance && AsRecordType(operands[1]) != nullptr) {
    return TypeTest({type::kInstance, AsRecordType(operands[1])});
  }
  if (op == Op::kIdentical && operands[1].is_constant()) {
    const Fact only = FactOf(operands[1].value);
    if (only.Is(type::kBoolean | type::kNil)) return TypeTest(only);
  }
  if (TypesAccepted(op) == 0) return std::nullopt;
  return TypeTest({TypesAccepted(op)});
}

std::optional<bool> TypeTest::Decide(Fact known) const {
  if (!known.Is(allowed_)) return std::nullopt;
  if (!known.MayBe(wanted_.types)) return false;
  if (wanted_.record != nullptr && known.record != wanted_.record) {
    return known.record != nullptr ? std::optional(false) : std::nullopt;
  }
  return known.Is(wanted_.types) ? std::optional(true) : std::nullopt;
}

Fact TypeTest::Given(bool answer, Fact known) const {
  known.types &= allowed_;
  if (answer) {
    known.types &= wanted_.types;
    if (wanted_.record != nullptr) known.record = wanted_.record;
  } else if (wanted_.record == nullptr) {
    known.types &= ~wanted_.types;
  }
  return known;
}

}  // namespace funclang::cps
