"""Seeded random sources in ca65 syntax, against ca65 itself."""
import os
import random
import subprocess

from support import SANITIZED, ToolTest, peer

SEEDS = int(os.environ.get("TANTOOLS_SEEDS", 8 if SANITIZED else 30))
CONFIG = """
MEMORY { Z: start = $10, size = $F0, file = ""; M: start = $400, size = $F000; }
SEGMENTS { ZEROPAGE: load = Z, type = zp; CODE: load = M; DATA: load = M; }
SYMBOLS { far: type = weak, value = $1234; near: type = weak, value = $20, addrsize = zp; }
"""
PRELUDE = """
.import far
.importzp near
.macpack longbranch
.macro load first, second
    .local skip
    .if .match(.left(1, {first}), #)
        lda #<(.right(.tcount({first}) - 1, {first}))
    .elseif .paramcount = 2
        lda first, second
    .else
        lda first
    .endif
    jne skip
skip:
.endmacro
.data
"""
BINARY = ["+", "-", "*", "&", "|", "^", "=", "<>", "<", ">=", ".and", ".or", ".xor"]


class Program:
    """Uses each name before and after its definition, from every depth of scope."""

    def __init__(self, seed: int) -> None:
        self.pick = random.Random(seed)
        self.names = [f"n{i}" for i in range(24)]
        self.undefined = self.pick.sample(self.names, len(self.names))
        self.lines = [PRELUDE, ".code"]
        self.serial = 0
        while self.undefined:
            self.define(self.undefined.pop())
            self.block(0)

    def atom(self, names: list[str]) -> str:
        name = self.pick.choice(names + ["far", "near"])
        number = str(self.pick.choice([0, 1, 2, 16, 255, 256, 300]))
        return self.pick.choice([name, name, name, f"::{name}", number])

    def any_value(self, names: list[str], depth: int = 2) -> str:
        if not depth or self.pick.random() < 0.3:
            return self.atom(names)
        left, right = (self.any_value(names, depth - 1) for _ in range(2))
        return self.pick.choice([
            f"({left} {self.pick.choice(BINARY)} {right})", f"{left} + {right}",
            f"{self.pick.choice('<>~-')}({left})", f"({left} >> 1)", f".max({left}, {right})"])

    def address(self, names: list[str]) -> str:
        """In range for whichever form is chosen."""
        atom, value = self.atom(names), self.any_value(names)
        return self.pick.choice([
            atom, atom, f"<({value})", f">({value})", f"{atom} & $FF", f"{atom} & $FF00",
            f"{atom} / 2", f"{atom} - {atom}", f"{atom} = 1", f".loword({value})",
            f"{atom} | {self.atom(names)}", f"<{atom} / 2 + 1"])

    def define(self, name: str) -> None:
        # Lower numbers only, so that no definition is circular.
        earlier = self.names[:self.names.index(name)]
        self.lines.append(self.pick.choice([
            f"{name}: nop", f".zeropage\n{name}: .res 2\n.code", f".data\n{name}: .byte 1\n.code",
            f"{name} = {self.pick.choice([1, 80, 255, 256, 4000])}",
            f"{name} = {self.address(earlier)}", f"{name} := {self.address(earlier)}"]))

    def statement(self) -> str:
        address, value = self.address(self.names), self.any_value(self.names)
        return self.pick.choice([
            f"lda {address}", f"inc {address},x", f"ldx {address},y", f"load {{{address}}}",
            f"load {{{address}}}, x", f"load {{#{value}}}", f".word .loword({value}), *",
            f".byte .const({value}), .defined({self.pick.choice(self.names)})",
            f".repeat 2, i\n.byte <({value} + i)\n.endrepeat"])

    def block(self, depth: int) -> None:
        for _ in range(self.pick.randrange(1, 6)):
            if depth < 3 and self.pick.random() < 0.25:
                self.serial += 1
                name, kind = f"s{self.serial}", self.pick.choice(["proc", "scope"])
                self.lines.append(f".{kind} {name}\nnop")
                self.lines.append(f"own = {self.address(self.names)}\nlda own")
                self.block(depth + 1)
                self.lines.append(f".end{kind}\nlda {name}::own\n.word .sizeof({name})")
            else:
                self.lines.append(self.statement())


class Generated(ToolTest):
    def test_same_bytes_as_ca65(self) -> None:
        assembler, linker = peer("ca65"), peer("ld65")
        self.write("t.cfg", CONFIG)
        compared = 0
        for seed in range(SEEDS):
            self.write("t.s", "\n".join(Program(seed).lines) + "\n")
            steps = [[assembler, "t.s", "-o", "r.o"], [linker, "-C", "t.cfg", "r.o", "-o", "r.bin"]]
            # A forward name that ca65 guesses wrongly can make it refuse a program.
            if any(subprocess.run(step, cwd=self.work, capture_output=True).returncode
                   for step in steps):
                continue
            self.tool("tanas", "--syntax", "ca65", "t.s")
            self.tool("tanld", "-C", "t.cfg", "t.o", "-o", "t.bin")
            self.assertEqual(self.read("t.bin").hex(" "), self.read("r.bin").hex(" "), f"seed {seed}")
            compared += 1
        self.assertGreater(compared, SEEDS // 2)
