// Every kind of key must spread over a table.

#include <cstddef>
#include <string>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "interp/runtime/equality.h"
#include "interp/runtime/table.h"
#include "tests/unit/fixture.h"

namespace funclang {
namespace {

class HashTest : public SessionTest {
 protected:
  static constexpr size_t kCount = 2000;

  // `key` is Scheme that makes a different one for each i.
  Value Keys(const char* key, size_t count = kCount) {
    return Evaluate(
        absl::StrCat("(map (lambda (i) ", key, ") (iota ", count, "))"),
        &kScheme);
  }

  // The map takes a slot from the high bits, and a tag from the low seven.
  static void ExpectSpread(Value keys, Sameness how) {
    absl::flat_hash_set<size_t> hashes;
    absl::flat_hash_set<size_t> slots;
    absl::flat_hash_set<size_t> tags;
    for (; keys.is_pair(); keys = keys.pair()->cdr) {
      const size_t hash = HashValue(keys.pair()->car, how);
      hashes.insert(hash);
      slots.insert((hash >> 7) % 4096);
      tags.insert(hash % 128);
    }
    EXPECT_EQ(hashes.size(), kCount);
    EXPECT_GT(slots.size(), kCount / 2);  // By chance, it is about 1,580.
    EXPECT_GT(tags.size(), 100U);
  }
};

TEST_F(HashTest, EveryKindOfKeySpreads) {
  Evaluate("(define-record-type point (point x) point? (x x))", &kScheme);
  for (const char* key : {"i",
                          "(* i 65536)",
                          "(+ i (expt 2 31))",
                          "(- -1700000000000 i)",
                          "(* (+ i 1) (expt 2 32))",
                          "(* (+ (quotient i 2) (expt 2 40)) (expt -1 i))",
                          "(* (+ i 1) (+ (expt 2 64) 1))",
                          "(+ (expt 2 200) (* i (expt 2 100)))",
                          "(expt 2 i)",
                          "(/ (+ i 1) (- 2001 i))",
                          "(/ (+ i (expt 2 40)) (+ i (expt 2 41) 1))",
                          "(inexact i)",
                          "(+ 1.0 (* i 1e-15))",
                          "(expt 2.0 (- i 1000))",
                          "(integer->char i)",
                          "(number->string i)",
                          "(make-string i #\\a)",
                          "(format \"~a~a\" (make-string 3000 #\\a) i)",
                          "(string->symbol (number->string i))",
                          "(gensym)",
                          "(bytevector (quotient i 256) (remainder i 256))",
                          "(make-bytevector i 0)",
                          "(cons i i)",
                          "(list (quotient i 50) (remainder i 50))",
                          "(list (list (+ i (expt 2 40))))",
                          "(vector (quotient i 50) (remainder i 50))",
                          "(make-vector i 0)",
                          "(box i)",
                          "(point 0)",
                          "(lambda () i)",
                          "(delay i)",
                          "(make-hash-table)",
                          "(make-parameter 0)",
                          "(call/cc values)"}) {
    SCOPED_TRACE(key);
    const Value keys = Keys(key);
    for (const Sameness how : {Sameness::kExactContents, Sameness::kExactEqv}) {
      ExpectSpread(keys, how);
    }
  }
}

TEST_F(HashTest, ATableTellsApartKeysThatDifferLate) {
  constexpr size_t kFew = 100;
  for (const char* key :
       {"(append (make-list 600 0) (list i))",
        "(let ((v (make-vector 9000 0))) (vector-set! v 8999 i) v)"}) {
    auto* table = gc::New<Table>(Sameness::kExactContents);
    const Value keys = Keys(key, kFew);
    absl::flat_hash_set<size_t> hashes;
    for (Value rest = keys; rest.is_pair(); rest = rest.pair()->cdr) {
      ASSERT_TRUE(table->Set(rest.pair()->car, rest));
    }
    for (Value rest = keys; rest.is_pair(); rest = rest.pair()->cdr) {
      EXPECT_EQ(table->Find(rest.pair()->car), rest);
      hashes.insert(table->HashOf(rest.pair()->car));
    }
    EXPECT_EQ(hashes.size(), kFew) << key;
  }
}

}  // namespace
}  // namespace funclang
