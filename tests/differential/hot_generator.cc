#include "tests/differential/hot_generator.h"

#include <array>
#include <cstddef>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "tests/differential/rules.h"

namespace funclang::differential {
namespace {

// N is a number, I a whole number, B a boolean, L a list of numbers, V any
// value, and F a function of one number. `fit` keeps exact numbers from growing
// for ever. T makes an object, O, and gives it back after a pause, P. A
// variable m is a local number, for the object to hold.
constexpr auto kEdges = std::to_array<std::string_view>(
    {"0",          "1",          "-1",
     "2",          "7",          "-3",
     "100",        "0.5",        "-2.5",
     "0.0",        "-0.0",       "3.0",
     "1e300",      "46341",      "65536",
     "2147483647", "2147483646", "-2147483648",
     "2147483648", "4294967296", "9007199254740993"});

constexpr auto kWholes = std::to_array<std::string_view>({
    "@i",
    "@i",
    "(+ @I @I)",
    "(- @I @I)",
    "(* @I @I)",
    "(modulo (+ (* @I 1103515245) 12345) 2147483648)",
    "(remainder (+ @I (* @i 65599)) 1000003)",
    "(quotient @I 10)",
    "(quotient @I 8)",
    "(remainder @I 7)",
    "(modulo @I 16)",
    "(modulo @I (+ 1 (abs @I)))",
    "(quotient @I (- -1 (abs @i)))",
    "(quotient @I (+ 1 (abs @i)))",
    "(remainder @I (+ 2 (abs @I)))",
    "(string-length (symbol->string (if (odd? @i) 'a 'été)))",
    "(length @L)",
    "(vector-length row)",
    "(string-length word)",
    "2147483647",
    "-2147483648",
    "3",
});

constexpr auto kArithmetic = std::to_array<std::string_view>({
    "@I",
    "(+ @N @N)",
    "(+ @N @N @n)",
    "(- @N @N)",
    "(- @N)",
    "(* @N @N)",
    "(* @n 1.5)",
    "(/ @N @N)",
    "(/ @N 4.0)",
    "(abs @N)",
    "(sqrt (abs @N))",
    "(min @N @N)",
    "(max @N @N)",
    "(floor @N)",
    "(ceiling @N)",
    "(round @N)",
    "(truncate @N)",
    "(if @B @N @N)",
    "(if @B @N @N)",
    "(let (({n @N) ({n @N)) ^@N)",
    "(let* (({n (* @n 0.5)) ({n (+ $1 @n)) ({n (- $2 @n)) ({n (* $3 $1))) ^(+ "
    "@N $1 $2 $3 $4))",
    "(let (({n (+ @n 1)) ({n (+ @n 2)) ({n (* @n 3)) ({n (- @n 4)) ({n (- @n "
    "5)) ({n (+ @n 6)) ({n (* @n 0.5)) ({n (- @n 8)) ({n (+ @n 9)) ({n (+ @n "
    "@n)) ({n (* @n @n))) ^(+ @N $1 $2 $3 $4 $5 $6 $7 $8 $9 @n @n))",
    "(@F @N)",
    "(@f @N)",
    "(@f @N)",
    "(let (({f @F)) ^(+ ($1 @N) ($1 @N)))",
    "(let () (define ({f y) (+ y @N)) (define ({f y) (* 2 ($1 y))) ^(- ($2 @N) "
    "@N))",
    "(let loop (({i 0) ({n @N)) ^(if (< $1 6) (loop (+ $1 1) (fit @N)) $2))",
    "(let loop (({i 0) ({n @N) ({n @N)) ^(if (= $1 5) @N (loop (+ $1 1) $3 "
    "(fit (+ $2 @N)))))",
    "(let loop (({i 5)) ^(if (= $1 0) @N (fit (+ @N (loop (- $1 1))))))",
    "(let (({n @N)) (do (({i 0 (+ $2 1))) ((= $2 4) $1) ^(set! $1 (fit @N))))",
    "(begin (set! total (fit @N)) @N)",
    "(foldl (lambda ({n {n) ^(fit @N)}) @N @L)",
    "(let (({n 0)) (for-each (lambda ({n) ^(set! $1 (fit (+ $1 @N)))}) @L) $1)",
    "(apply + @N @L)",
    "(apply @F (list @N))",
    "(car (cons @N @V))",
    "(cadr (list @V @N))",
    "(cadddr (list 1 @V 3 @N))",
    "(vector-ref row (modulo @I 4))",
    "(begin (vector-set! row (modulo @I 4) (fit @N)) @N)",
    "(vector-ref (vector @V @N) 1)",
    "(unbox (box @N))",
    "(point-x (make-point @N @V))",
    "(begin (set-point-x! here (fit @N)) (point-x here))",
    "(call-with-values (lambda () (values @N @N)) (lambda ({n {n) ^@N))",
    "((lambda ({n . more) ^(if (null? more) @N (car more))) @N @N)",
    "(let (({v @V)) ^(cond ((pair? $1) @N) ((number? $1) $1) ((null? $1) @N) "
    "(else @N)))",
    "(case @V ((1 2) @N) ((a) @N) (else @N))",
    "(begin (look) @N)",
    "(call/cc (lambda (k) (if @B (k @N) @N)))",
    "(call/cc (lambda (k) (leave-if (< @n 3) k @N)))",
    "(twice (if (= @i 19) @F @f) @N)",
    "(+ @N (call/cc (lambda (k) (set! again k) @N)))",
    "(reset (+ @N (shift k (k (fit (k @N))))))",
    "(guard (e (#t (complain e) @N)) @N)",
    "(handle (+ @N (perform 'ask @N)) ((ask x k) (if @B (k x) (+ 1 (k x)))))",
});

// Each runs the rest of a T twice, from its pause, and shows whether the two
// results are eq?.
constexpr auto kIdentities = std::to_array<std::string_view>({
    "(alike (reentered (lambda () @T)))",
    "(alike (shifted (lambda () @T)))",
    "(alike (refuelled (lambda () @T) (+ 1 (modulo @i 7))))",
});

constexpr auto kThings = std::to_array<std::string_view>({
    "(let (({m @N)) ^(let ((it @O)) @P it))",
    "(let (({m @N)) ^(let ((it @O)) @P (if (= turn 13) 0 it)))",
    "(let (({m @N)) ^(let ((it @O)) @P (if reveal? it 0)))",
    "(let (({m @N)) ^(let ((it @O)) @P (keep it)))",
    "(let (({m @N)) ^(let* ((it @O) (get (lambda () it))) @P (get)))",
    "(let (({m @N)) ^(let ((both (cons @O $1))) @P (car both)))",
    "(let (({n @N)) ^(let ((it (lambda (y) (+ y $1)))) (for-each it '(1 2)) @P "
    "(for-each it '(1 2)) (if reveal? it 0)))",
    // These are only ever called, and give themselves.
    "(let (({n @N)) ^(letrec ((it (lambda (y) (if (= y 0) (list it $1) (list "
    "(car (it (- y 1)))))))) @P (car (it 1))))",
    "(let (({n @N)) ^(letrec ((it (lambda () (if (number? $1) it 0)))) @P (if "
    "reveal? (it) 0)))",
    "(let (({n @N)) ^(letrec ((it (lambda (y) (if (= y 0) it (that y)))) (that "
    "(lambda (y) (it (- $1 $1))))) @P (it 0)))",
});

constexpr auto kObjects = std::to_array<std::string_view>({
    "(lambda () (list @m @n))",
    "(lambda () (list @m @n))",
    "(lambda () 1)",
    "(cons @m 1)",
    "(list 1 @m)",
    "((lambda items items) @m 2)",
    "(string-append word \"e\")",
    "(number->string @m)",
    "(vector @m)",
    "(box @m)",
    "(make-point @m 0)",
});

constexpr auto kPauses = std::to_array<std::string_view>({
    "(pause)",
    "(pause) @P",
    "(if (odd? turn) (pause) 0)",
    "(do ((j 0 (+ j 1))) ((= j 8)))",
    "(do ((j 0 (+ j 1))) ((= j 2)) (pause))",
    "(count-down 5)",
    "(for-each (lambda (j) (pause)) '(1 2))",
});

constexpr auto kSchemeNumbers = std::to_array<std::string_view>({
    "(inexact @N)",
    "(exact (round (min 1e12 (max -1e12 @I))))",
    "(char->integer @C)",
    "(begin (bytevector-u8-set! bytes (modulo @I 3) (modulo @I 256)) "
    "(bytevector-u8-ref bytes 1))",
    "(let ((p (cons 1 2))) (set-car! p @N) (set-cdr! p @V) (car p))",
    "(begin (string-set! word (modulo @I 4) @C) @N)",
    "(if (char<? @C @C) @N @N)",
    "(if (char<=? #\\a @C #\\m) @N @N)",
    "(if (char=? @C #\\b) @N @N)",
    "(if @V @N @N)",
});

constexpr auto kCharacters = std::to_array<std::string_view>({
    "#\\a",
    "#\\z",
    "(string-ref word (modulo @i 4))",
    "(string-ref \"aéz\" (modulo @i 3))",
});

constexpr auto kFaults = std::to_array<std::string_view>({
    "(car @V)",
    "(+ @N @V)",
    "(vector-ref row @N)",
    "(point-x @V)",
    "(if (< @V 1) 1 2)",
    "(quotient @N @N)",
    "(sqrt @V)",
    "(car (map @F @V))",
    "(if (= @i 17) (@f) @N)",
    "(if (= @i 23) (raise 'trouble) @N)",
    "(if (= @i 29) missing @N)",
    "(if (not @V) 1 2)",
});

constexpr auto kTests = std::to_array<std::string_view>({
    "(< @N @N)",      "(<= @N @N)",      "(> @N @N)",    "(>= @N @N)",
    "(= @N @N)",      "(<= 0 @N 20)",    "(zero? @N)",   "(positive? @N)",
    "(negative? @N)", "(even? @I)",      "(odd? @I)",    "(integer? @V)",
    "(not @B)",       "(and @B @B)",     "(or @B @B)",   "(eq? @v @v)",
    "(eqv? @V @V)",   "(equal? @V @V)",  "(null? @V)",   "(pair? @V)",
    "(number? @V)",   "(symbol? @V)",    "(string? @V)", "(vector? @V)",
    "(boolean? @V)",  "(procedure? @V)", "(point? @V)",  "(member? @N @L)",
});

constexpr auto kLists = std::to_array<std::string_view>({
    "(list @N @N)",
    "(cons @N @L)",
    "(map @F @L)",
    "(map - @L @L)",
    "(filter (lambda ({n) ^@B}) @L)",
    "(append @L @L)",
    "(reverse @L)",
    "(sort @L <)",
});

constexpr auto kValues = std::to_array<std::string_view>({
    "@v",
    "@v",
    "@N",
    "@B",
    "@L",
    "(list-ref samples (modulo @i 12))",
    "(if @B @V @V)",
});

constexpr auto kHotFunctions = std::to_array<std::string_view>({
    "@f",
    "abs",
    "(lambda ({n) ^@N)",
    "(lambda ({n) ^@N)",
});

constexpr std::string_view kHotOpening = R"(
(require "std/effect") (require "std/engine")
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define here (make-point 1 2))
(define row (vector 1 2.5 -3 2147483647))
(define word (string-append "ab" "cd"))
(define samples (list 1 2.0 'a "s" '() '(1 2) #t #f row here car 4294967296))
(define total 0) (define turn 1) (define other 'a) (define again #f) (define fuel 3)
(define (fit x) (if (< -1e20 x 1e20) x 1))
(define (f0 x) (+ x 1))
(define (twice f x) (f (fit (f x))))
(define (leave-if done? k x) (if done? (k x) (+ 1 (call/cc (lambda (j) (leave-if #t j x))))))
(define looks 0)
(define (look)
  (set! looks (+ looks 1))
  (when (= (modulo looks 37) 0)
    (call/cc (lambda (k) (display (continuation-depth k)) (display (continuation->string k))))))
(define (complain e) (display (if (symbol? e) e (error-message e))))

(define pausing (make-parameter (lambda () 0)))
(define (pause) ((pausing)))
(define (count-down n) (if (= n 0) 0 (count-down (- n 1))))
(define kept 0)
(define (keep x) (set! kept x) (count-down 1) kept)
(define reveal? #f) (define rounds 0)
;; Between two runs it may make the code that is waiting invalid.
(define (between-runs)
  (set! rounds (+ rounds 1))
  (when (= (modulo rounds 23) 0) (eval `(define reveal? ,(not reveal?)))))
(define (alike results)
  (display (map (lambda (x) (eq? x (car results))) results))
  (length results))
(define (reentered thunk)
  (let ((back #f) (results '()))
    (let ((result (parameterize ((pausing (lambda () (call/cc (lambda (k) (set! back k))))))
                    (thunk))))
      (set! results (cons result results))
      (between-runs)
      (if (and (procedure? back) (< (length results) 3)) (back 0) results))))
(define (shifted thunk)
  (reset-at 'pause
    (parameterize ((pausing (lambda () (shift-at 'pause k (let ((one (k 0))) (between-runs) (append one (k 0)))))))
      (list (thunk)))))
(define (refuelled thunk ticks)
  (define (finish engine) (between-runs) (engine 1000 (lambda (left x) x) finish))
  (if (< rounds 15)
      (reentered thunk)
      ((make-engine thunk) ticks (lambda (left x) (list x))
                           (lambda (rest) (list (finish rest) (finish rest) (finish rest))))))
)";
constexpr std::string_view kSchemeOpening = R"(
(define bytes (bytevector 1 2 3))
(define (member? x items) (pair? (member x items)))
)";

// NAME is the function, which may call those before it, and itself.
constexpr auto kDefinitions = std::to_array<std::string_view>({
    "(define (NAME {n) ^(fit @N))",
    "(define (NAME {n) ^(fit @N))",
    "(define (NAME {n) (let (({v (list-ref samples (modulo turn 12)))) ^(fit "
    "@N)))",
    "(define (NAME {n) ^(if (< 0 $1 4) (fit (+ @N (NAME (- $1 1)))) (fit @N)))",
    "(define (NAME {n) ^(if (< 0 $1 6) (begin @N (NAME (- $1 1))) (fit @N)))",
    "(define NAME (let (({n 2)) (lambda ({n) ^(fit @N))))",
});

constexpr auto kRuns = std::to_array<std::string_view>({
    "(do (({i 0 (+ $1 1))) ((= $1 30)) (set! turn $1) ^(display (guard (e (#t "
    "(complain e))) (+ (NAME $1) @N))))",
    "(do (({i 0 (+ $1 1))) ((= $1 30)) (set! turn $1) ^(display (NAME (* $1 "
    "@E))))",
    "(let loop (({i 0) ({n 0)) ^(if (< $1 40) (loop (+ $1 1) (fit (+ (NAME $2) "
    "@N))) $2))",
    "(map (lambda ({n) ^(NAME @N)}) (list 0 1 2 3 @E @E @E @E @E @E @E @E))",
    "(if (and (procedure? again) (< 0 fuel)) (begin (set! fuel (- fuel 1)) "
    "(again @E)) 0)",
    "(do (({i 0 (+ $1 1))) ((= $1 20)) ^(display (+ @N (begin (when (= $1 12) "
    "(eval '(define (f0 x) (- x 2)))) (NAME $1)))))",
});

class HotGenerator final : private RuleWriter {
 public:
  HotGenerator(uint64_t seed, bool in_scheme)
      : RuleWriter(seed, {{'n', "total"},
                          {'i', "turn"},
                          {'v', "other"},
                          {'v', "here"},
                          {'f', "f0"}}),
        in_scheme_(in_scheme) {}

  std::string Program() {
    constexpr size_t kFunctionCount = 3;
    text = kHotOpening;
    if (in_scheme_) text += kSchemeOpening;
    const std::vector<Variable> globals = scope;
    const auto define = [&](size_t number) {
      scope = globals;
      for (size_t i = 1; i < number; ++i) {
        scope.push_back({'f', absl::StrCat("f", i)});
      }
      Write(Pick(kDefinitions), number, 2 + Below(2));
    };
    for (size_t number = 1; number <= kFunctionCount; ++number) define(number);
    for (size_t forms = 4; forms > 0; --forms) {
      if (Below(4) == 0) define(1 + Below(kFunctionCount));
      scope = globals;
      Write(Pick(kRuns), 1 + Below(kFunctionCount), 1 + Below(3));
    }
    return text;
  }

 private:
  void Write(std::string_view rule, size_t function, size_t depth) {
    Expand(absl::StrReplaceAll(std::string(rule),
                               {{"NAME", absl::StrCat("f", function)}}),
           depth);
    text += '\n';
  }

  std::string_view NumberRule(size_t depth) {
    if (depth == 0 || Below(10) == 0) {
      return Below(4) == 0 ? "@E" : Below(3) == 0 ? "@i" : "@n";
    }
    if (Below(60) == 0) return Pick(kFaults);
    if (Below(20) == 0) return Pick(kIdentities);
    return in_scheme_ && Below(8) == 0 ? Pick(kSchemeNumbers)
                                       : Pick(kArithmetic);
  }

  std::string_view RuleFor(char type, size_t depth) override {
    const bool ends = depth == 0;
    switch (type) {
      case 'E':
        return Pick(kEdges);
      case 'C':
        return Pick(kCharacters);
      case 'T':
        return Pick(kThings);
      case 'O':
        return Pick(kObjects);
      case 'P':
        return Pick(kPauses);
      case 'I':
        return ends ? "@i" : Pick(kWholes);
      case 'B':
        return ends ? "(< @n @i)" : Pick(kTests);
      case 'L':
        return ends ? "(list @n @i 2)" : Pick(kLists);
      case 'V':
        return ends ? "@v" : Pick(kValues);
      case 'F':
        return ends ? "@f" : Pick(kHotFunctions);
      default:
        return NumberRule(depth);
    }
  }

  bool in_scheme_;
};

}  // namespace

std::string RandomHotProgram(uint64_t seed, bool in_scheme) {
  return HotGenerator(seed, in_scheme).Program();
}

}  // namespace funclang::differential
