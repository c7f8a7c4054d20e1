"""How each system runs a program of the benchmark."""

import re
import subprocess
from pathlib import Path

from measure import Job

HERE = Path(__file__).parent
FUNCLANG = "Funclang"
PETITE = "Petite"
GUILE = "Guile, no JIT"
CHEZ = "Chez"
LUA = "Lua 5.4"
LUAJIT = "LuaJIT -joff"
SYSTEMS = [FUNCLANG, PETITE, GUILE, LUAJIT, LUA, "Guile", "Racket", CHEZ]
PACKAGES = ["chezscheme", "guile-3.0", "racket", "luajit", "lua5.4"]

START_UP = "start-up"
# It uses the prelude, so that loading it is counted.
START_UP_PROGRAM = "// Prints 3.\n(length (map - (list 1 2 3)))\n"
RACKET_OPENING = "#lang racket/base\n(define (iota n) (build-list n values))\n"


def programs() -> dict[str, str]:
    return {path.stem: path.read_text() for path in sorted(HERE.glob("programs/*.fl"))}


def answer_of(program: str) -> float:
    return float(re.findall(r"Prints (\d+)\.", program)[0])


def jobs(name: str, program: str, funclang: str, scratch: Path) -> dict[str, Job]:
    def saved(ending: str, text: str) -> str:
        path = scratch / f"{name}.{ending}"
        path.write_text(text)
        return str(path)

    # As Scheme: without the comment, and with the last form printed.
    body = program[program.index("\n"):]
    last = body.rindex("\n(")
    text = f"{body[:last]}\n(display {body[last:]})"
    scheme = saved("scm", text)
    racket = saved("rkt", RACKET_OPENING + text)
    subprocess.run(["raco", "make", racket], check=True)
    commands = {
        FUNCLANG: [funclang, saved("fl", program)],
        PETITE: ["/usr/bin/petite", "--script", scheme],
        GUILE: ["/usr/bin/guile-3.0", scheme],
        "Guile": ["/usr/bin/guile-3.0", scheme],
        "Racket": ["/usr/bin/racket", racket],
        CHEZ: ["/usr/bin/chezscheme", "--script", scheme],
    }
    lua = saved("lua", "print(3)") if name == START_UP else str(HERE / "lua" / f"{name}.lua")
    if Path(lua).exists():
        commands[LUA] = ["/usr/bin/lua5.4", lua]
        commands[LUAJIT] = ["/usr/bin/luajit", "-joff", lua]
    # Guile keeps its bytecode under HOME, so the warm-up pays for compiling.
    found = {system: Job(command, answer_of(program), {"HOME": str(scratch)})
             for system, command in commands.items()}
    found[GUILE].environment["GUILE_JIT_THRESHOLD"] = "-1"
    return found
