"""How each system runs a program of the benchmark."""

import re
import subprocess
from pathlib import Path

from measure import Job

HERE = Path(__file__).parent
FUNCLANG = "Funclang"
NO_NATIVE = "--no-native"
AS_SCHEME = "Funclang --lang=scheme"
PETITE = "Petite"
GUILE = "Guile, no JIT"
CHEZ = "Chez"
LUA = "Lua 5.4"
LUAJIT = "LuaJIT -joff"
GUILE_JIT = "Guile"
RACKET = "Racket"
COMPILERS = [GUILE_JIT, RACKET, CHEZ]
SYSTEMS = [FUNCLANG, NO_NATIVE, PETITE, GUILE, LUAJIT, LUA, *COMPILERS]
PACKAGES = ["chezscheme", "guile-3.0", "racket", "luajit", "lua5.4"]

START_UP = "start-up"
# It uses the prelude, so that loading it is counted.
START_UP_PROGRAM = "// Prints 3.\n(length (map - (list 1 2 3)))\n"
RACKET_OPENING = "#lang racket/base\n(define (iota n) (build-list n values))\n"
REQUIRE_EFFECTS = '(require "std/effect")'
# What gives each peer R7RS's define-record-type.
RECORDS = {
    "chez": "(import (rename (only (rnrs) define-record-type) (define-record-type r6rs-record)))\n"
            + (HERE / "chez_records.ss").read_text(),
    "guile": "(use-modules (srfi srfi-9) (srfi srfi-11))",
    "racket": "(require srfi/9)",
}
# Each gives the time in seconds.
CLOCKS = {
    "funclang": "(current-seconds)",
    "chez": "(let ((t (current-time))) (+ (time-second t) (/ (time-nanosecond t) 1e9)))",
    "guile": "(/ (get-internal-real-time) 1.0 internal-time-units-per-second)",
    "racket": "(/ (current-inexact-milliseconds) 1000)",
    "biwa": '(/ (js-eval "performance.now()") 1000)',
}
GROUPS = ("programs", "effects", "scheme", "exact")


def programs(folder: str = "programs") -> dict[str, str]:
    ending = "scm" if folder in ("scheme", "exact") else "fl"
    return {path.stem: path.read_text() for path in sorted(HERE.glob(f"{folder}/*.{ending}"))}


def answer_of(program: str) -> float:
    return float(re.findall(r"Prints (\d+)\.", program)[0])


def _with_handlers(text: str, dialect: str) -> str:
    """Puts the peer's own `handle` in place of std/effect, and makes each operation a tag."""
    parts = re.split(r"(?m)^;;; (\w+)\n", (HERE / "effects" / "peers.scm").read_text())
    sections = dict(zip(parts[1::2], parts[2::2]))
    operations = sorted(set(re.findall(r"\(perform '([^\s)]+)", text)))
    tags = "".join(f"(define {operation}-tag (new-tag))\n" for operation in operations)
    for operation in operations:
        name = re.escape(operation)
        text = re.sub(rf"(?<=\(perform )'{name}(?=[\s)])|(?<=\(\(){name}(?= )",
                      f"{operation}-tag", text)
    return text.replace(REQUIRE_EFFECTS, sections[dialect] + sections["all"] + tags)


def translate(program: str, dialect: str, timed: bool) -> str:
    """Without the comment, and with the last form printed, then the time since the first."""
    body = program[program.index("\n"):]
    last = body.rindex("\n(")
    text = f"{body[:last]}\n(display {body[last:]})"
    if REQUIRE_EFFECTS in text and dialect != "funclang":
        text = _with_handlers(text, dialect)
    if not timed:
        return text
    clock = CLOCKS[dialect]
    opening = RECORDS.get(dialect, "") if "define-record-type" in text else ""
    return (f"{opening}(define clock-at-start {clock}){text}"
            f"(newline)(display (- {clock} clock-at-start))")


def jobs(name: str, program: str, funclang: str, scratch: Path) -> dict[str, Job]:
    def saved(ending: str, text: str) -> str:
        path = scratch / f"{name}.{ending}"
        path.write_text(text)
        return str(path)

    timed = name != START_UP
    chez = saved("ss", translate(program, "chez", timed))
    guile = saved("scm", translate(program, "guile", timed))
    racket = saved("rkt", RACKET_OPENING + translate(program, "racket", timed))
    subprocess.run(["raco", "make", racket], check=True)
    subprocess.run(["chezscheme", "-q"], input=f'(compile-file "{chez}")', text=True, check=True,
                   stdout=subprocess.DEVNULL)
    commands = {
        FUNCLANG: [funclang, saved("fl", translate(program, "funclang", timed))],
        PETITE: ["/usr/bin/petite", "--script", chez],
        GUILE: ["/usr/bin/guile-3.0", guile],
        GUILE_JIT: ["/usr/bin/guile-3.0", guile],
        RACKET: ["/usr/bin/racket", racket],
        CHEZ: ["/usr/bin/chezscheme", "--script", str(Path(chez).with_suffix(".so"))],
    }
    in_scheme = program.startswith(";")
    if in_scheme:
        commands[FUNCLANG].insert(1, "--lang=scheme")
    commands[NO_NATIVE] = [funclang, NO_NATIVE, *commands[FUNCLANG][1:]]
    if name == "fib":
        commands[AS_SCHEME] = [funclang, "--lang=scheme", commands[FUNCLANG][1]]
    translation = HERE / "lua" / f"{name}.lua"
    if translation.exists() or not timed:
        lua = saved("lua", f"local start = os.clock()\n{translation.read_text()}"
                    "print(os.clock() - start)" if timed else "print(3)")
        commands[LUA] = ["/usr/bin/lua5.4", lua]
        commands[LUAJIT] = ["/usr/bin/luajit", "-joff", lua]
    # Guile keeps its bytecode under HOME, so the warm-up pays for compiling.
    found = {system: Job(command, answer_of(program), {"HOME": str(scratch)})
             for system, command in commands.items()}
    found[GUILE].environment["GUILE_JIT_THRESHOLD"] = "-1"
    if REQUIRE_EFFECTS in program or in_scheme:
        return {system: found[system] for system in (FUNCLANG, NO_NATIVE, *COMPILERS)}
    return found
