// An assembler with five places to write: the usual path, continuations that
// seldom run, the rare cases of single operations, frames that are not
// recycled, and the calls that start a detour. They are laid out in that order,
// with the constants last, so that the usual path runs straight and takes few
// cache lines.

#ifndef INTERP_NATIVE_OUTPUT_H_
#define INTERP_NATIVE_OUTPUT_H_

#include <asmjit/x86.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "interp/machine/machine.h"
#include "interp/native/pages.h"
#include "interp/native/registers.h"
#include "interp/runtime/value.h"

namespace funclang::native {

class Output : public x86::Assembler {
 public:
  enum Part : uint8_t {
    kUsual,
    kSeldom,
    kRare,
    kFrameWork,
    kDetours,
    kPartCount
  };

  // While one exists, code goes to that part.
  class In {
   public:
    In(Output& out, Part part) : out_(out), outer_(out.Switch(part)) {}
    In(const In&) = delete;
    In& operator=(const In&) = delete;
    ~In() { out_.Switch(outer_); }

   private:
    Output& out_;
    Part outer_;
  };

  // With `listing`, it also keeps the first two as text.
  explicit Output(const Machine& machine, bool listing = false);
  ~Output() override { holder_.reset(); }

  // A field of the machine.
  template <typename T>
  Mem Field(const T* field) const {
    const ptrdiff_t offset = reinterpret_cast<const char*>(field) -
                             reinterpret_cast<const char*>(&machine_);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the field may be a pointer.
    return x86::ptr(kMachine, static_cast<int32_t>(offset), sizeof(T));
  }
  // The interpreter's register with this number.
  Mem Home(size_t number) const { return Field(&machine_.registers[number]); }
  // A global word of the program's own.
  Mem Static(const void* address, const char* name);
  // A word that is too wide for an instruction to hold.
  Mem Constant(uint64_t bits, const char* name = "constant");
  Mem IntegerTag() { return Field(&machine_.integer_tag); }
  Mem TagMask() { return Field(&machine_.tag_mask); }

  asmjit::Imm Address(const void* address, const char* name);
  void Load(Gp to, Value constant);
  // Sets the flags by the register less the constant.
  void Compare(Gp word, Value constant);
  // A double in an XMM register is unboxed: it lacks the offset of value.h.
  void Box(Gp to, Xmm number);
  void Unbox(Xmm to, const asmjit::Operand& boxed);  // Uses rax.
  // With `minus_zero`, that is what zero becomes, and it uses rax.
  void ToDouble(Xmm to, Gp integer, bool minus_zero = false);

  // Null if there is no memory for it.
  std::shared_ptr<Pages> Finish();
  const void* AddressOf(Label label) const;  // After that.
  std::string Listing() const;

 private:
  Part Switch(Part part);

  const Machine& machine_;
  asmjit::CodeHolder holder_;
  std::array<asmjit::Section*, kPartCount> sections_{};
  Part part_ = kUsual;
  absl::flat_hash_map<uint64_t, Label> constants_;
  std::optional<asmjit::StringLogger> logger_;
  std::vector<std::pair<std::string, std::string>> names_;  // Of addresses.
  struct Errors : asmjit::ErrorHandler {
    void handleError(asmjit::Error /*error*/, const char* /*message*/,
                     asmjit::BaseEmitter* /*origin*/) override {
      any = true;
    }
    bool any = false;
  } errors_;
};

}  // namespace funclang::native

#endif  // INTERP_NATIVE_OUTPUT_H_
