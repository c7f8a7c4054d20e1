"""Random programs that fill, thin out, use and drop data of many shapes, near a heap's limit."""

import random
from typing import NamedTuple

# Small in memory, and of 2^n parts for whatever walks it.
TOWER = "(define (tower n) (if (= n 0) '() (let ((t (tower (- n 1)))) (cons t t))))"
OPENING = """
(define slots (make-vector 3 #f))
(define (build n link)
  (do ((i 0 (+ i 1)) (x '() (link i x))) ((= i n) x)))
(define (every-nth n items)
  (do ((rest items (cdr rest)) (i 0 (+ i 1))) ((not (pair? rest)) items)
    (unless (= 0 (modulo i n)) (set-car! rest #f))))
(define (table-of n key)
  (do ((t (make-hash-table)) (i 0 (+ i 1))) ((= i n) t) (hash-table-set! t (key i) i)))
(define (deep n) (if (= n 0) (call/cc values) (car (list (deep (- n 1)) n))))
(define (text-of put x) (call-with-output-string (lambda (port) (put x port))))
(define (hot-function i)
  (let ((f (eval `(lambda (n) (do ((j 0 (+ j 1))) ((= j n) ,i))) (interaction-environment))))
    (f 9000)
    f))
(define-record-type node (node left right) node? (left left) (right right))
"""


class Shape(NamedTuple):
    making: str  # Of N items.
    bytes_each: float
    # The most that is needed while it is made, as a multiple of its size.
    peak: float = 1
    kind: str = "other"


SHAPES = [
    Shape("(build N cons)", 16, kind="list"),
    Shape("(build N (lambda (i x) (cons (cons i i) x)))", 32, kind="list"),
    Shape("(build N (lambda (i x) (cons x i)))", 16),
    Shape("(build N (lambda (i x) (vector x i)))", 32),
    Shape("(build N (lambda (i x) (node x (box i))))", 48),
    Shape("(build N (lambda (i x) (lambda () (cons i x))))", 32),
    Shape("(build N (lambda (i x) (cons (make-vector 500 i) x)))", 4112, kind="list"),
    Shape("(build N (lambda (i x) (cons (make-vector 5000 i) x)))", 41_000, kind="list"),
    Shape("(build N (lambda (i x) (cons (make-bytevector 300000 1) x)))", 304_000, kind="list"),
    Shape("(build N (lambda (i x) (cons (number->string i) x)))", 80, kind="list"),
    Shape("(build N (lambda (i x) (cons (string->symbol (number->string i)) x)))", 72, 2, "list"),
    # Its numbers share their pages with garbage.
    Shape("(build N (lambda (i x) (cons (+ i (expt 2 70)) x)))", 80, kind="list"),
    Shape("(build N (lambda (i x) (cons (hot-function i) x)))", 20_000, kind="list"),
    Shape("(make-list N #\\x3bb)", 16, kind="characters"),
    Shape("(make-vector N 1)", 8, kind="vector"),
    Shape("(make-bytevector N 65)", 1),
    Shape("(make-string N #\\a)", 1, kind="string"),
    Shape("(make-string N #\\x3bb)", 2, kind="string"),
    Shape("(table-of N values)", 120, 2),
    Shape("(deep N)", 32),
    # Larger numbers would take too long.
    Shape("(expt 3 (quotient N 8))", 0.2, 2, "number"),
]

USES = {
    "other": [
        "(write x)", "(write-shared x)", "(text-of write x)", "(hash x)", "(equal? x y)",
        "(guard (e ((read-error? e) #f)) (read (open-input-string (text-of write x))))",
        "(eval (list 'quote x) (interaction-environment))",
    ],
    "list": [
        "(every-nth 2 x)", "(every-nth 7 x)", "(every-nth 300 x)", "(list->vector x)",
        "(map list x)", "(apply vector x)", "(equal? x (list-copy x))", "(write-shared (cons x x))",
        "(eval (cons 'list (map (const 1) x)) (interaction-environment))",
    ],
    "characters": ["(list->string x)", "(apply string x)"],
    "vector": ["(vector->list x)", "(vector-append x x)", "(vector-map box x)"],
    "string": [
        "(begin (string-set! x 0 #\\x1F600) (string->utf8 x))", "(string-upcase x)",
        "(string-append x x)", "(string->list x)", "(string->symbol x)", "(substring x 1)",
        "(read-line (open-input-string x))", "(read (open-input-string x))", "(gensym x)",
        "(write (string->symbol (string-append x \" \")))", "(file-exists? x)",
        "(guard (e (#t #f)) (load x))", "(read (open-input-string (text-of write x)))",
        "(guard (e (#t #f)) (eval (string->symbol x) (interaction-environment)))",
    ],
    "number": [
        "(* x x)", "(string->number (number->string x))", "(exact-integer-sqrt x)",
        "(< (/ x 2) (/ (+ x 1) 5))", "(+ x x)",
    ],
}
# Longer than any limit allows.
ENDLESS = 10**12


class Program(NamedTuple):
    text: str
    must_fit: bool


def program(seed: int, limit: int) -> Program:
    """One in two keeps well within the limit, however much it makes and drops."""
    choice = random.Random(seed)
    is_modest = seed % 2 == 0
    held: list[tuple[float, str]] = [(0, "other")] * 3
    steps = []
    for _ in range(choice.randint(4, 9)):
        slot = choice.randrange(3)
        kind = held[slot][1]
        if held[slot][0] > 0 and choice.random() < 0.6:
            if not is_modest:
                use = choice.choice(USES[choice.choice([kind, kind, "other"])])
                names = f"(x (vector-ref slots {slot})) (y (vector-ref slots 0))"
                steps.append(f"(let ({names}) {use})")
                continue
            if kind == "list" and choice.random() < 0.5:
                steps.append(f"(every-nth {choice.choice([2, 7, 300])} (vector-ref slots {slot}))")
                continue
        for dropped in {slot, choice.randrange(3)}:
            held[dropped] = (0, "other")
            steps.append(f"(vector-set! slots {dropped} #f)")
        shape = choice.choice(SHAPES)
        # The margin is for pages that are only partly in use.
        room = (0.7 if is_modest else 0.87) - sum(share for share, _ in held)
        share = room * choice.choice([0.3, 0.6, 0.9, 1]) / shape.peak
        making = shape.making.replace("N", str(max(1, int(share * limit / shape.bytes_each))))
        if choice.random() < 0.3:
            steps.append(f"(not {making})")  # It is left dead, perhaps in a register.
        else:
            steps.append(f"(vector-set! slots {slot} {making})")
            held[slot] = (share, shape.kind)
    if not is_modest and choice.random() < 0.5:
        steps.append(choice.choice(SHAPES).making.replace("N", str(ENDLESS)))
    body = "\n".join(steps)
    # In one body, and as forms of their own.
    return Program(OPENING + (f"(let ()\n{body}\n#t)" if seed % 4 < 2 else body), is_modest)
