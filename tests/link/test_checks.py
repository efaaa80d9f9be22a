"""The warnings about the monitor and the stack: each fault is found, and correct code gets none."""
import re

from linking import LinkTest

INCLUDE = '.include "microtan.inc" / '


class Checks(LinkTest):
    def warnings(self, source: str, flags: str = "") -> list[tuple[int, str]]:
        """Each warning's line, not counting the include, and its name."""
        messages = self.link(INCLUDE + source, flags=flags).stderr
        found = re.findall(r"^a.s:(\d+):\d+: warning: .*\[-W(.*)\]$", messages, re.M)
        return [(int(line) - 1, name) for line, name in found]

    def assert_each(self, name: str, cases: dict[str, int], flags: str = "") -> None:
        """Each case gives the line of its one warning, or 0 if it is correct."""
        for source, line in cases.items():
            with self.subTest(source):
                self.assertEqual(self.warnings(source, flags), [(line, name)] if line else [])

    def test_lost_registers(self) -> None:
        self.assert_each("lost-register", {
            "jsr HEXPNT / inx / rts": 2,
            "jsr $FF0B / stx $80 / rts": 2,
            "ldx #0 / l: lda $80,x / jsr HEXPNT / dey / bne l / rts": 2,
            "jsr OPCHR / jsr OPCHR / rts": 2,
            "jsr POLLKB / cmp #13 / rts": 2,
            "jsr HEXPNT / jsr OUTPCR / bcc l / ldx #0 / l: dex / rts": 5,
            "jsr show / dex / rts / show: lda $80 / jmp HEXPNT": 2,
            "bcc l / jsr HEXPNT / jmp out / l: jsr HEXPNT / out: inx / rts": 5,
            "jsr HEXPNT / jsr use / rts / use: inx / rts": 2,
        })

    def test_registers_that_are_not_misused(self) -> None:
        self.assert_each("lost-register", dict.fromkeys([
            "jsr OPCHR / inx / iny / rts",
            "jsr HEXPNT / ldx #1 / inx / iny / rts",
            "jsr HEXPCK / cpx #32 / iny / rts",
            "jsr show / dex / rts / show: txa / pha / jsr HEXPNT / pla / tax / rts",
            "jsr HEXPNT / jsr keep / rts / keep: pha / txa / pha / pla / tax / pla / rts",
            "jsr HEXPNT / jsr keep / rts / keep: stx $80 / ldx #0 / ldx $80 / rts",
            "jsr HEXPNT / jsr load / inx / rts / load: ldx #0 / rts",
            "jsr HEXPNT / lda #1 / bne out / inx / out: rts",
            "jsr HEXPNT / bcc out / bcs out / inx / out: rts",
            "jsr OPCHR / bit $80 / bmi out / sta STEXT / bit SGRAPH / out: rts",
            "jsr try / bcs out / inx / out: rts / try: bcc ok / jsr HEXPNT / sec / ok: rts",
        ], 0))

    def test_variables_in_the_monitors_page_zero(self) -> None:
        self.assert_each("monitor-zero-page", {
            ".org $20 / count: .res 1 / .org $40 / inc count / rts": 2,
            "count = $10 / sta count / rts": 2,
            "ptr = 2 / sta ptr+1 / rts": 2,
            "buffer = $30 / sta buffer,x / rts": 2,
            "sta $30 / rts": 1,
            "sta INTSL2 / sta ICURS+1 / stx VDUIND / sta $0A / sta SIMCOM / rts": 0,
            "borrowed = MODADL / sta borrowed+1 / rts": 0,
            "field = 2 / sta field,x / sta 0,x / sta $30,x / lda $30 / rts": 0,
            "WIDTH = 32 / sta $0200+WIDTH / lda #WIDTH / sta $80 / rts": 0,
        })
        self.assertEqual(self.warnings("count = $10 / sta count", "--machine flat"), [])

    def test_stores_that_overwrite_the_program(self) -> None:
        self.assert_each("overwrite", {
            "count = $41 / inc count / dec count / rts": 2,
            ".zeropage / v: .res 1 / .code / sta v / sta $40,x / rts": 5,
            "sta p+1 / stx p+2 / p: lda $0000,x / rts": 2,
            "sta p+1 / stx p+2 / p: lda a:$0000,x / rts": 0,
            "sta p / lda $80 / p: nop / rts": 0,
            "sta p+1 / p: sta $40 / lda $40 / sta $101,x / rts / .bss / .res 300": 0,
            "sta $440 / rts": 1,
            ".org $40 / sta $41 / rts": 0,
        })

    def test_calls_into_the_middle_of_the_monitor(self) -> None:
        self.assert_each("monitor-internal", {
            "jsr OPCHR+1 / rts": 1,
            "jmp $FD00": 1,
            "jsr $FE75 / jmp $FC00": 0,
            "sta call+1 / stx call+2 / call: jsr $FFFF / rts": 0,
            "jmp ($FFFC)": 0,
        })

    def test_a_call_that_the_monitor_lacks_is_an_error(self) -> None:
        source = '.include "xbug.inc" / jsr TAPE_SETUP / rts'
        self.assert_refused("a.s:2.*TAPE_SETUP.*tanbug1.*--monitor xbug", source)
        self.assert_refused("tanbug2", source, flags="--machine tanex --monitor tanbug2")
        self.link(source, flags="--machine tanex --monitor xbug")

    def test_each_warning_can_be_switched_off_or_made_an_error(self) -> None:
        source = INCLUDE + "jsr HEXPNT / inx / rts"
        self.assertEqual(self.link(source, flags="-Wno-lost-register").stderr, "")
        self.link(source, flags="-Werror=stack")
        (self.work / "out").unlink()
        for flag in "-Werror=lost-register", "-Werror":
            self.assert_refused("X is used here, but HEXPNT", source, flags=flag)
        self.assertFalse((self.work / "out").exists())


class Stack(LinkTest):
    def stack(self, source: str, flags: str = "") -> str:
        return self.map_of(INCLUDE + source, flags=flags).split("Stack")[1].splitlines()[0].strip()

    def test_depths(self) -> None:
        cases = {
            "l: jmp l": 5,
            "jsr one / brk / one: pha / jsr two / pla / rts / two: php / plp / rts": 11,
            "jsr HEXPNT / brk": 12,
            "jsr POLLKB / brk": 8,
            "jsr one / brk / one: jmp OPCHR": 9,
            "l: jsr one / one: pla / pla / jmp l": 7,
            "l: ldx #$FF / txs / pha / jsr one / one: jmp l": 8,
            "sei / jsr one / brk / one: rts": 2,
            "l: jmp l / irq: pha / pha / pha / jsr one / pla / pla / pla / rti / one: rts": 8,
            "l: jmp l / irq: bpl irq / jsr one / jmp out / one: pha / pla / rts / out: rti": 6,
            "jsr say / .byte 1, 2 / pha / pha / pha / brk / say: rts": 8,
        }
        for source, depth in cases.items():
            with self.subTest(source):
                self.assertRegex(self.stack(source), f"^{depth} bytes at most")

    def test_the_monitor_matters(self) -> None:
        self.assertRegex(self.stack("jsr OUTPCR / brk", "--monitor tanbug2"), "^21 bytes")

    def test_unknown(self) -> None:
        cases = {
            "jsr one / brk / one: bne out / jsr sub / out: rts / sub: jmp one":
                "recursion at a.s:5",
            "l: pha / dex / bne l / brk": "a loop that pushes",
            "jmp ($80)": "an indirect jump at a.s:2",
            "pha / pha / rts": "a return to an address that was pushed",
            "sta l+1 / l: jsr one / one: rts": "a jump that the program rewrites",
            "jsr $C000 / brk": "a jump to code that is not in the program",
            "tsx / dex / txs / brk": "a TXS",
        }
        for source, reason in cases.items():
            with self.subTest(source):
                self.assertIn(f"unknown, because of {reason}", self.stack(source))
        self.assertEqual(self.link("jmp ($80)").stderr, "")
        self.assertIn("unknown", self.link("jmp ($80)", flags="-Wstack-unknown").stderr)

    def test_the_warning_comes_at_the_first_byte_too_many(self) -> None:
        source = INCLUDE + "jsr one / brk / one: jsr two / rts / two: jsr three / rts / " \
                           "three: jsr HEXPNT / rts / .org {} / .byte 1"
        self.assertEqual(self.link(source.format("$1ED")).stderr, "")
        messages = self.link(source.format("$1EE")).stderr
        self.assertRegex(messages,
                         r"(?s)a.s:11.*18 bytes.*01EE.*-Wstack.*a.s:8.*a.s:6.*a.s:4.*a.s:2")

    def test_a_stack_that_is_moved(self) -> None:
        source = "ldx #$7F / txs / l: jmp l / .org {} / .byte 1"
        self.assertEqual(self.link(source.format("$180")).stderr, "")
        self.assertIn("-Wstack", self.link(source.format("$17C")).stderr)
