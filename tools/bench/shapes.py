"""Programs that grow along one dimension, to show that compiling is linear.

Each shape maps a size to a program and the answer that it prints.
"""

from collections.abc import Callable

Shape = Callable[[int], tuple[str, int]]

# Reading a variable keeps the optimizer from folding the program away.
OPENING = "(define (f x) x) (define one 1) (set! one 1)\n"


def _each(size: int, text: str) -> str:
    return " ".join(text.format(i=i, before=i - 1) for i in range(1, size + 1))


def _nest(size: int, opening: str, innermost: str, closing: str = ")") -> str:
    return OPENING + _each(size, opening) + " " + innermost + closing * size


WIDE: dict[str, Shape] = {
    "constant operands": lambda n: (f"(+ {_each(n, '1')})", n),
    "call operands": lambda n: (f"{OPENING}(+ {_each(n, '(f 1)')})", n),
    "forms in a begin": lambda n: (f"{OPENING}(begin {_each(n, '(f {i})')})", n),
    "top-level defines": lambda n: (f"{_each(n, '(define (g{i}) {i})')} (g{n})", n),
    "bindings of a let": lambda n: (
        f"{OPENING}(let ({_each(n, '(x{i} (f 1))')}) (+ {_each(n, 'x{i}')}))", n),
    "parameters": lambda n: (
        f"{OPENING}((lambda ({_each(n, 'x{i}')}) (+ {_each(n, '(f x{i})')})) {_each(n, '1')})", n),
    "definitions in a body": lambda n: (
        f"{OPENING}(let ((x0 0)) {_each(n, '(define x{i} (f (+ x{before} 1)))')} x{n})", n),
}

DEEP: dict[str, Shape] = {
    "nested calls": lambda n: (_nest(n, "(f", "one"), 1),
    "nested calls with pending values": lambda n: (_nest(n, "(+ (f 1)", "0"), n),
    "nested lets": lambda n: (
        "(define x0 0)" + _nest(n, "(let ((x{i} (f (+ x{before} 1))))", f"x{n}"), n),
    "nested lets, all live": lambda n: (
        _nest(n, "(let ((x{i} (f 1)))", f"(+ {_each(n, 'x{i}')})"), n),
    "nested ifs with pending values": lambda n: (
        _nest(n, "(+ (f 1) (if (< one 0) 0", "0", "))"), n),
    "nested lambdas": lambda n: (_nest(n, "((lambda (x{i})", "(+ x1 one)", ") 1)"), 2),
    "nested loops": lambda n: (
        _nest(n, "(let loop ((i 0)) (if (= i 0) (loop 1)", "one", "))"), 1),
    "cond clauses": lambda n: (
        f"{OPENING}(let ((x (f {n}))) (cond {_each(n, '((= x {i}) {i})')}))", n),
}
