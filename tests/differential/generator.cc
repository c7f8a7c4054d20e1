#include "tests/differential/generator.h"

#include <array>
#include <cstddef>
#include <string_view>

#include "tests/differential/rules.h"

namespace funclang::differential {
namespace {

// N is a number, B a boolean, and F a function of one number.
constexpr auto kLeaves = std::to_array<std::string_view>(
    {"@n", "@n", "@n", "@n", "@n", "0", "1", "2", "3", "-1", "0.5",
     "2147483647", "-2147483648", "2147483646", "65536", "-46341"});

constexpr auto kNumbers = std::to_array<std::string_view>({
    "(+ @N @N)",
    "(+ @N @N @N)",
    "(- @N @N)",
    "(* @N @N)",
    "(/ 1 (* @N @N))",
    "(if @B @N @N)",
    "(if @B @N @N)",
    "(car (cons @N @N))",
    "(cdr (cons @F @N))",
    "(@F @N)",
    "(@f @N)",
    "(@f @N)",
    "(let (({n @N)) ^@N)",
    "(let (({n @N) ({n @N)) ^@N)",
    "(let (({f @F) ({n @N)) ^@N)",
    "((lambda ({n {n) ^@N}) @N @N)",
    "(letrec (({f ^(lambda (x) (if (< x 1) @N ({f (- x 1))))) ($2 (lambda (x) "
    "(+ @N ($1 x))))) ($1 2))",
    "(letrec (({f (lambda (x) (c x))) (r (lambda (x) (if (< x 1) 0 (+ 1 (r (- "
    "x 1)))))) (c (lambda (x) (+ @n (r x))))) (+ (r 1) ($1 2)))",
    "(letrec (({n @N) ({f ^(lambda (y) @N))) @N)",
    // A definition that is resumed must fill the variable that it did before.
    "(letrec (({n (call/cc (lambda (k) (begin (set! again k) @N)))) ({n @N) "
    "({f "
    "^(lambda (y) (+ y $1 $2)))) (if (< 0 fuel) (begin (set! fuel (- fuel 1)) "
    "(begin (set! h $3) (again @N))) (+ (h 0) @N)))",
    "(let () (define {n @N) (define {n (saved @N)) ^(begin (set! saved (lambda "
    "(y) (+ $1 $2))) @N))",
    "(let () (define {n (call/cc (lambda (k) (begin (set! again k) @N)))) "
    "(define {n 0) ^(begin (set! $2 (+ $2 1)) (+ (call/cc (lambda (k) (begin "
    "(set! saved k) 0))) $1 $2)))",
    "(if (< 0 fuel) (begin (set! fuel (- fuel 1)) (again @N)) @N)",
    "(let loop ((i 0) ({n @N)) ^(if (< i 3) (loop (+ i 1) @N) @N))",
    "(let loop ((i 0) ({n @N) ({n @N)) ^(if (>= i 2) @N (loop (+ i 1) $2 $1)))",
    "(let loop ((i 0)) (if (< i 2) (+ @N (loop (+ i 1))) @N))",
    "(let loop ((i 0) ({n @n)) ^(if (< i 40) (loop (+ i 1) (- (+ $1 $1) i)) (+ "
    "$1 @N)))",
    "(let down ((i 30)) (if (< i 1) @N (+ (g i) (down (- i 1)))))",
    "(begin (set! @n @N) @N)",
    "(begin (set! @n @N) @N)",
    "(begin (set! saved @F) @N)",
    "(let (({n @N)) ^(begin (display (if (number? $1) $1 #f)) $1))",
    "(call/cc (lambda ({f) ^@N))",
    "(call/cc (lambda ({f) ^(begin (set! saved $1) @N)))",
    "(if (< 0 fuel) (begin (set! fuel (- fuel 1)) (saved @N)) @N)",
});

constexpr auto kControl = std::to_array<std::string_view>({
    // The call inside it has the macro's span, and not the macro's value.
    "(one-past @F @N)",
    "(reset @N)",
    "(reset (+ @N (shift {f ^@N)))",
    "(shift {f ^@N)",
    "(shift {f ^($1 ($1 @N)))",
    "(control {f ^(+ 1 ($1 @N)))",
    "(shift {f ^(begin (set! saved $1) @N))",
    "(call-with-prompt tag (lambda () @N) (lambda ({f {n) ^@N))",
    "(call-with-prompt tag (lambda () (+ @N (abort-to-prompt tag @N))) (lambda "
    "({f {n) ^($1 @N)))",
    "(abort-to-prompt tag @N)",
    "(dynamic-wind (lambda () (display 7)) (lambda () @N) (lambda () (display "
    "8)))",
    "(dynamic-wind (lambda () (display 5)) (lambda () @N) (lambda () (begin "
    "(display 6) @N)))",
    "(dynamic-wind (lambda () @N) (lambda () @N) (lambda () (display 9)))",
    "(parameterize ((p @N)) @N)",
    "(p)",
    "(guard ({n ^((number? $1) @N)}) @N)",
    "(guard ({n ^(@B @N)}) @N)",
    "(with-exception-handler (lambda ({n) ^@N}) (lambda () @N))",
    "(raise @N)",
    "(raise-continuable @N)",
    "(reset0 @N)",
    "(prompt0 (+ @N (control0 {f ^@N)))",
    "(reset0 (+ 1 (reset0 (* 2 (shift0 {f ^(shift0 {f ^($1 ($2 @N))))))))",
    "(shift0 {f ^@N)",
    "(control0 {f ^($1 @N))",
    "(reset-at 1 @N)",
    "(reset0-at 1 (+ @N (shift0-at 1 {f ^@N)))",
    "(prompt-at tag (+ @N (control-at tag {f ^@N)))",
    "(shift-at (- 2 1) {f ^@N)",
    "(control0-at tag {f ^@N)",
    "(call-with-prompt 1 (lambda () @N) (lambda ({f {n) ^@N))",
    "(abort-to-prompt 1 @N)",
    // The machine captures less when k is only tail-called, or is not used.
    "(shift k (k @N))",
    "(shift0 k (if @B (k @N) @N))",
    "(control k (k @N))",
    "(let loop ((i 0)) (if (< i 3) (begin (control k (+ 1 (k @N))) (loop (+ i "
    "1))) @N))",
    "(handle @N ((get {n k) ^(k @N)))",
    "(handle (+ @N (perform 'get @N)) ((get {n k) ^(if @B (k @N) @N)))",
    "(handle (+ (perform 'put @N) @N) ((put {n k) ^(k (call/cc (lambda (c) "
    "(begin (set! again c) @N))))))",
    "(handle (+ @N (perform 'put @N)) ((put {n k) ^(k (shift {f (begin (set! "
    "saved $2) @N)))))",
    "(handle @N ((put {n {f) ^@N}) ((get x k) (k (perform 'put x))))",
    "(handle (perform 'get @N) ((get {n {f) ^($2 ($2 @N))}) ((return x) (+ x "
    "@N)))",
    "(handle @N ((get {n {f) ^(begin (set! saved $2) @N)}) ((put x k) @N) "
    "((return x) @N))",
    "(perform 'get @N)",
    "(perform 'put @N)",
    "(let/ec {f ^@N)",
    "(let/ec {f ^(begin (set! saved $1) (+ @N ($1 @N))))",
    "(with-continuation-mark 1 @N @N)",
    "(with-continuation-mark 'm @N @N)",
    "(with-continuation-mark 1 @N (parameterize ((p 3)) "
    "(with-continuation-mark 1 2 @N)))",
    "(continuation-mark-set-first #f 'm 0)",
    "(sum (continuation-mark-set->list (current-continuation-marks) 1))",
    // Enough marks that a search for one uses an index.
    "(let loop ((i 0)) (if (< i 9) (+ 0 (guard (e (#f 0)) "
    "(with-continuation-mark 2 i (loop (+ i 1))))) @N))",
    "(drive (make-engine (lambda () @N)) 2)",
    "(drive (make-engine (lambda () (+ (drive (make-engine (lambda () @N)) 3) "
    "@N))) 4)",
    "((make-engine (lambda () @N)) 1 (lambda (left x) x) (lambda (rest) (+ "
    "(drive rest 3) (drive rest 50))))",
    "(drive (make-engine (lambda () (begin (engine-block) (+ @N (engine-return "
    "@N))))) 9)",
});

constexpr auto kMistakes = std::to_array<std::string_view>(
    {"missing", "(car @N)", "(@n @N)", "((lambda (x) x))", "(if @N 1 2)", "@B",
     "(not @N)", "(letrec ((early late) (late 1)) early)",
     "(set! missing @N)"});

constexpr auto kBooleans = std::to_array<std::string_view>(
    {"#t", "#f", "(< @N @N)", "(< @N @N)", "(>= @N @N)", "(not @B)",
     "(and @B @B)", "(or @B @B)", "(pair? @N)", "(let (({n @N)) ^@B)",
     "(if @B @B @B)"});

constexpr auto kFunctions = std::to_array<std::string_view>(
    {"@f", "(lambda ({n) ^@N)", "(lambda ({n) ^@N)", "(let (({n @N)) ^@F)",
     "(if @B @F @F)"});

constexpr auto kForms = std::to_array<std::string_view>({
    "@N",
    "@N",
    "@N",
    "@N",
    "(saved 4)",
    "(again 5)",
    "(cons @N (g @N))",
    "(define a @N)",
    "(define g (lambda ({n) ^@N))",
    "(define h @F)",
    "(begin (define b @N) @N)",
    "(define * (lambda (x y) (- x y)))",
    "(define car cdr)",
    "(define >= <)",
});

constexpr std::string_view kOpening =
    "(define a 1) (define b 2) (define fuel 5)\n"
    "(define g (lambda (x) (+ x 1))) (define h g) (define saved g)\n"
    "(define again g)\n";
constexpr std::string_view kControlOpening =
    "(define tag (make-prompt-tag)) (define p (make-parameter 0))\n"
    "(require \"std/effect\") (require \"std/engine\")\n"
    "(define-syntax one-past (syntax-rules () ((_ f e) (+ 1 (f e)))))\n"
    "(define sum (lambda (l) (if (pair? l) (+ (car l) (* 2 (sum (cdr l)))) "
    "0)))\n"
    "(define drive (lambda (engine ticks) (engine ticks (lambda (left x) "
    "(begin "
    "(display left) x)) (lambda (rest) (begin (display 4) (drive rest "
    "ticks))))))\n";

constexpr std::string_view kEnclosed =
    "(reset (reset0-at 1 (handle (reset0 (call-with-prompt tag (lambda () @N) "
    "(lambda ({f {n) ^@N}))) ((get x k) (k x)) ((put x k) (+ 1 (k x))))))";

class Generator final : private RuleWriter {
 public:
  Generator(uint64_t seed, bool core_only)
      : RuleWriter(seed, {{'n', "a"}, {'n', "b"}, {'f', "g"}, {'f', "h"}}),
        core_only_(core_only) {}

  std::string Program() {
    text = kOpening;
    if (!core_only_) text += kControlOpening;
    for (size_t forms = 3 + Below(5); forms > 0; --forms) {
      // Most shifts and aborts should find their prompt.
      const bool enclose = !core_only_ && Below(2) == 0;
      Expand(enclose ? kEnclosed : Pick(kForms), 2 + Below(4));
      text += '\n';
    }
    return text;
  }

 private:
  std::string_view RuleFor(char type, size_t depth) override {
    if (type == 'B') return depth == 0 ? "(< @n @n)" : Pick(kBooleans);
    if (type == 'F') return depth == 0 ? "@f" : Pick(kFunctions);
    if (depth == 0 || Below(8) == 0) return Pick(kLeaves);
    if (Below(core_only_ ? 300 : 50) == 0) return Pick(kMistakes);
    return !core_only_ && Below(5) < 2 ? Pick(kControl) : Pick(kNumbers);
  }

  bool core_only_;
};

}  // namespace

std::string RandomProgram(uint64_t seed, bool core_only) {
  return Generator(seed, core_only).Program();
}

}  // namespace funclang::differential
