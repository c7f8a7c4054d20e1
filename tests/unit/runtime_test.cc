#include <bit>
#include <cmath>
#include <cstdint>

#include "gc/heap.h"
#include "gtest/gtest.h"
#include "interp/print/printer.h"
#include "interp/runtime/equality.h"
#include "interp/runtime/global.h"
#include "interp/runtime/objects.h"

namespace funclang {
namespace {

class RuntimeTest : public testing::Test {
 protected:
  RuntimeTest() { gc::Initialize(); }
};

TEST_F(RuntimeTest, NumbersAreNeverTakenForAnythingElse) {
  for (const uint64_t bits :
       {0ULL, 1ULL, 2ULL, 1ULL << 63, 0xFFF0000000000000ULL,
        0xFFFE000000000001ULL, 0xFFFC000000000000ULL, ~0ULL}) {
    const auto number = std::bit_cast<double>(bits);
    const Value value = Value::Number(number);
    EXPECT_TRUE(value.is_number());
    EXPECT_FALSE(value.is_pair() || value.is_closure() || value.is_object());
    EXPECT_TRUE(std::isnan(number)
                    ? std::isnan(value.number())
                    : std::bit_cast<uint64_t>(value.number()) == bits);
  }
  EXPECT_TRUE(std::isnan(Cons({}, {}).number()));
}

TEST_F(RuntimeTest, EqualValuesHashAlike) {
  const Value a = Cons(Value::Integer(0), String::New("s"));
  const Value b = Cons(Value::Double(-0.0), String::New("s"));
  EXPECT_TRUE(Equal(a, b));
  EXPECT_EQ(HashValue(a), HashValue(b));
  EXPECT_FALSE(Equal(a, Cons(Value::Integer(0), Symbol::Intern("s"))));
}

TEST_F(RuntimeTest, DescribeCutsShort) {
  EXPECT_EQ(Describe(Vector::New(100'000, Value::Integer(7)), 8),
            "#(7 7 7 ...");
  EXPECT_EQ(Describe(String::New("éééé"), 3), "\"éé...");
}

struct Counter final : Dependent {
  void Invalidate() override { ++invalidated; }
  void Retire() override {}
  int invalidated = 0;
};

TEST_F(RuntimeTest, GlobalsInvalidateOnlyWhatAssumedTooMuch) {
  auto* global = gc::New<Global>(Symbol::Intern("g"));
  auto* code = gc::New<Counter>();
  global->Watch(code);
  global->Define(Value::Integer(1));
  EXPECT_EQ(code->invalidated, 0);
  global->AssumeValue(code);
  global->NoteAssignment();
  EXPECT_EQ(code->invalidated, 1);
  EXPECT_FALSE(global->stable());
}

}  // namespace
}  // namespace funclang
