#include "interp/native/output.h"

#include <bit>
#include <cassert>
#include <limits>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace funclang::native {

Output::Output(const Machine& machine, bool listing) : machine_(machine) {
  holder_.init(asmjit::Environment(asmjit::Arch::kX64));
  holder_.setErrorHandler(&errors_);
  sections_[kUsual] = holder_.textSection();
  for (const Part part : {kSeldom, kRare, kFrameWork, kDetours}) {
    holder_.newSection(&sections_[part], ".rare", SIZE_MAX,
                       asmjit::SectionFlags::kExecutable, sizeof(Value));
  }
  holder_.attach(this);
  addEncodingOptions(asmjit::EncodingOptions::kOptimizedAlign |
                     asmjit::EncodingOptions::kOptimizeForSize);
  if (!listing) return;
  logger_.emplace().addFlags(asmjit::FormatFlags::kHexImms |
                             asmjit::FormatFlags::kHexOffsets);
  logger_->setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
  setLogger(&*logger_);
  for (const auto& [field, name] :
       {std::pair(IntegerTag(), "[integer_tag]"), {TagMask(), "[tag_mask]"}}) {
    names_.emplace_back(absl::StrFormat("[r12+0x%X]", field.offset()), name);
  }
}

Output::Part Output::Switch(Part part) {
  setLogger(nullptr);
  section(sections_[part]);
  if (logger_ && part <= kSeldom) setLogger(&*logger_);
  return std::exchange(part_, part);
}

Mem Output::Static(const void* address, const char* name) {
  const auto bits = Address(address, name).valueAs<uint64_t>();
  // A test of a relative address may not be fused with its jump.
  return bits <= INT32_MAX ? x86::qword_ptr_abs(bits)
                           : x86::qword_ptr_rel(bits);
}

Mem Output::Constant(uint64_t bits, const char* name) {
  const auto [entry, fresh] = constants_.try_emplace(bits);
  if (fresh) {
    entry->second = newLabel();
    if (logger_) {
      names_.emplace_back(absl::StrFormat("[L%d]", entry->second.id()),
                          absl::StrFormat("[%s]", name));
    }
  }
  return x86::qword_ptr(entry->second);
}

asmjit::Imm Output::Address(const void* address, const char* name) {
  if (logger_) {
    names_.emplace_back(
        absl::StrFormat("0x%X", std::bit_cast<uintptr_t>(address)), name);
  }
  return asmjit::imm(address);
}

void Output::Load(Gp to, Value constant) {
  const bool is_pointer =
      constant.is_object() || constant.is_pair() || constant.is_closure();
  const uint64_t bits = constant.bits();
  mov(to, is_pointer ? Address(std::bit_cast<void*>(bits), "constant")
                     : asmjit::imm(bits));
}

void Output::Compare(Gp word, Value constant) {
  if (constant.bits() <= INT32_MAX) {
    cmp(word, constant.bits());
  } else {
    cmp(word, Constant(constant.bits()));
  }
}

void Output::Box(Gp to, Xmm number) {
  movq(to, number);
  sub(to, IntegerTag());  // The tag is minus the offset.
  // A program may only ever see the one NaN.
  ucomisd(number, number);
  cmovp(to, Constant(
                Value::Inexact(std::numeric_limits<double>::quiet_NaN()).bits(),
                "nan"));
}

void Output::Unbox(Xmm to, const asmjit::Operand& boxed) {
  emit(x86::Inst::kIdMov, x86::rax, boxed);
  add(x86::rax, IntegerTag());
  movq(to, x86::rax);
}

void Output::ToDouble(Xmm to, Gp integer, bool minus_zero) {
  xorps(to, to);  // Or the conversion would wait for the register's last value.
  if (!minus_zero) {
    cvtsi2sd(to, integer.r32());
    return;
  }
  movsxd(x86::rax, integer.r32());
  neg(x86::rax);
  cvtsi2sd(to, x86::rax);
  mulsd(to, Constant(std::bit_cast<uint64_t>(-1.0)));
}

std::shared_ptr<Pages> Output::Finish() {
  Switch(kDetours);
  align(asmjit::AlignMode::kData, sizeof(Value));
  for (const auto& [bits, label] : constants_) {
    bind(label);
    embedUInt64(bits);
  }
  assert(!errors_.any);
  if (errors_.any || holder_.flatten() != asmjit::kErrorOk ||
      holder_.resolveUnresolvedLinks() != asmjit::kErrorOk) {
    return nullptr;
  }
  const size_t size = holder_.codeSize();
  return Pages::Add(size, [this, size](uint8_t* code) {
    return holder_.relocateToBase(std::bit_cast<uintptr_t>(code)) ==
               asmjit::kErrorOk &&
           holder_.copyFlattenedData(code, size) == asmjit::kErrorOk;
  });
}

const void* Output::AddressOf(Label label) const {
  return std::bit_cast<void*>(holder_.baseAddress() +
                              holder_.labelOffsetFromBase(label));
}

std::string Output::Listing() const {
  const std::string text = absl::StrReplaceAll(logger_->data(), names_);
  std::string listing;
  for (const absl::string_view line :
       absl::StrSplit(text, '\n', absl::SkipEmpty())) {
    const bool unused_label =
        absl::EndsWith(line, ":") && line[0] == 'L' &&
        !absl::StrContains(
            text, absl::StrCat(" ", line.substr(0, line.size() - 1), "\n"));
    if (!unused_label) {
      absl::StrAppend(&listing, absl::StrReplaceAll(line, {{"qword ptr ", ""}}),
                      "\n");
    }
  }
  return listing;
}

}  // namespace funclang::native
