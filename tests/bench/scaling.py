"""How tanas and tanld grow when each kind of input is made ten times as large."""
from collections.abc import Callable
from pathlib import Path

from make_source import source
from measure import Command, heading, measure, output, row

LINK = ["tanld", "--machine", "flat", "-f", "bin", "-o", "out.bin"]


def assemble(text: str) -> Command:
    Path("scaled.s").write_text(text + "\n")
    return ["tanas", "scaled.s", "-o", "scaled.o"]


def lines(count: int) -> list[Command]:
    """Only as far as the object: ten times the usual source does not fit in 64K."""
    return [assemble(source("ca65", count // 15))]


def symbols(count: int) -> list[Command]:
    text = "".join(f".export s{n}\ns{n} = base + {n % 256}\n" for n in range(count))
    return [assemble(text + "base: rts"), [*LINK, "scaled.o"]]


def macro_calls(count: int) -> list[Command]:
    macro = ".macro put value\n.local here\nhere: .byte <(value + here)\n.endmacro\n"
    return [assemble(macro + "".join(f"put {n}\n" for n in range(count))), [*LINK, "scaled.o"]]


def objects(count: int) -> list[Command]:
    for n in range(count):
        Path("part.s").write_text(f".export p{n}\n.import p{(n + 1) % count}\n"
                                  f"p{n}: lda #1\njeq p{(n + 1) % count}\nrts\n")
        output(["tanas", "part.s", "-o", f"{n}.o"])
    return [LINK + [f"{n}.o" for n in range(count)]]


def relaxation(count: int) -> list[Command]:
    """Each jeq just reaches while the 63 after it are short. The last cannot, so all grow in turn."""
    links = "".join(f"j{n}: jeq j{n + 64}\n" for n in range(count))
    beyond = "".join(f"j{count + n}:\n" for n in range(64))
    return [assemble(f"{links}.res 4\n{beyond}rts"), [*LINK, "scaled.o"]]


KINDS: dict[str, tuple[Callable[[int], list[Command]], int]] = {
    "lines (tanas only)": (lines, 30000),
    "exported symbols": (symbols, 20000),
    "macro calls": (macro_calls, 6000),
    "objects (tanld only)": (objects, 300),
    "chained long branches": (relaxation, 1200),
}


def run() -> None:
    heading("Ten times the input", "Input", "Size", "Time", "At 10x", "Memory", "At 10x")
    for name, (make, size) in KINDS.items():
        usual = measure(*make(size), runs=10)
        large = measure(*make(10 * size), runs=5)
        row(name, f"{size:,}", usual.time(), large.time(), usual.memory(), large.memory())
