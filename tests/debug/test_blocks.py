"""Test blocks, from the assembler to TAP."""
from support import ToolTest, peer

PROGRAM = """\
.include "microtan.inc"
.zeropage
v: .res 4
.code
start:  jsr POLLKB
        lda ICHAR
        jsr OPCHR
        jmp start
add:    clc
        adc v
        rts
spin:   inc v
        jmp spin
stop:   brk
"""
FIRST_LINE = PROGRAM.count("\n") + 2


class TestBlocks(ToolTest):
    def run_tests(self, *bodies: str, status: int, options: tuple[str, ...] = ()) -> str:
        tests = "".join(f'.test "t{i}"\n{body}\n.endtest\n' for i, body in enumerate(bodies, 1))
        self.write("t.s", PROGRAM + tests)
        return self.tool("tanemu", "--test", *options, "t.s", status=status).stdout

    def test_statements_that_hold(self) -> None:
        bodies = (
            ".given a = 200\n.given [v] = 100\n.call add\n.expect a = 44\n.expect carry = 1\n"
            ".expect cycles = 17\n.expect stack == 2\n.expect s = $FF",
            ".expect dword[v] = 0\n.expect a = 0\n.expect carry != 1",
            '.given byte[v] = "A", 0, -1\n.expect word[v] = $41, $FF\n.expect byte[v+2] > 200',
            ".given word[v] = -2\n.expect word[v] >= 65534\n.expect dword[v] < $10000",
            '.type "HI", 13, "X"\n.run\n.expect row[14] = "HI"\n.type "Y"\n.run\n'
            '.expect row[15] = "XY"\n.expect screen contains "HI"\n.expect row[15] contains "Y"',
            '.given row[15] = "2A"\n.given y = -1\n.call HEXPCK\n.expect word[HXPKL] = 42',
            ".run stop\n.expect pc = stop",
            ".repeat 3, i\n.given a = i\n.call add\n.if i\n.expect zero = 0\n.endif\n.endrepeat",
        )
        expected = "".join(f"ok {i} - t{i}\n" for i in range(1, len(bodies) + 1))
        self.assertEqual(self.run_tests(*bodies, status=0), f"TAP version 13\n1..{len(bodies)}\n{expected}")

    def test_a_filter_that_matches_nothing_fails(self) -> None:
        self.assertIn("Bail out!", self.run_tests(".call add", status=1, options=("--only", "other")))

    def test_keys_go_through_the_keypad(self) -> None:
        self.run_tests('.type "1G"\n.run\n.expect row[15] = "1G"', status=0, options=("--keyboard", "keypad"))

    def test_each_failure_shows_expected_and_actual(self) -> None:
        cases = {
            ".expect a = 1": f"t.s:{FIRST_LINE}: a: expected $01 (1), actual $00 (0)",
            ".expect x <> 0": "x: expected <> $00 (0), actual $00 (0)",
            ".expect y > 0": "y: expected > $00 (0)",
            ".expect carry = 1": "carry: expected 1, actual 0",
            '.expect byte[v+1] = "HI", 13': 'byte[v+1]: expected "HI", $0D, actual $00, $00, $00',
            ".expect word[v] = 0, 258": "word[v]: expected $0000, $0102, actual $0000, $0000",
            '.expect row[14] = "X"': 'row[14]: expected "X", actual "TANBUG"',
            '.expect screen contains "Z"': 'row[14] "TANBUG"',
            ".call add\n.expect cycles < 17": "cycles: expected < 17, actual 17",
            ".given timeout = 1000\n.call spin": "timed out after 1000 cycles, in t.s:1",
            ".call POLLKB": "with no key to read",
            ".call stop": "met a BRK before returning, in t.s:14",
            ".given byte[v] = 2\n.call v": "jams it",
            ".expect v = 1": "a variable is written byte[v]",
            ".expect cary = 1": "did you mean 'carry'?",
            ".given a = 256": "256 does not fit in a",
            ".given byte[$FC00] = 1": "$FC00 is not RAM",
            '.expect row[16] = ""': "goes from 0 to 15",
            ".given a < 1": ".given takes '='",
            ".expect cycles < 9": "needs a .call or .run",
            ".call add\n.run": ".run needs an address",
            ".type 200": "no key with the code $C8",
        }
        reports = self.run_tests(*cases, status=1).split("\nnot ok ")[1:]
        self.assertEqual(len(reports), len(cases))
        for report, message in zip(reports, cases.values()):
            self.assertIn(message, report)

    def test_a_fault_fails_every_test_that_commits_it(self) -> None:
        out = self.run_tests(".call add", ".given byte[v] = 1\n.call add", ".call add", status=1, options=("--check",))
        self.assertRegex(out, r"not ok 1 - t1\n# t.s:10:9: error: reads(.*\n)+ok 2(.*\n)+not ok 3")

    def test_a_name_cannot_hide_a_failure_from_prove(self) -> None:
        self.write("t.s", 'rts\n.test "x # TODO"\n.expect a = 1\n.endtest\n')
        self.write("t.tap", self.tool("tanemu", "--test", "t.s", status=1).stdout)
        self.assertIn("Failed 1/1", self.tool(peer("prove"), "-e", "cat", "t.tap", status=1).stdout)

    def test_tests_change_no_byte_and_run_from_an_image(self) -> None:
        self.write("a.s", '.import triple\nstart: brk\n.test "elsewhere"\n.given a = 2\n.call triple\n'
                          ".expect a = 6\n.endtest\n")
        self.write("b.s", ".export triple\n.proc triple\nsta $80\nasl a\nadc $80\nrts\n.endproc\n")
        self.assertIn("\nok 1", self.tool("tanemu", "--test", "a.s", "b.s").stdout)
        self.tool("tanas", "-o", "b.o", "b.s")
        for name, options in (("plain", ()), ("tests", ("--test",))):
            self.tool("tanas", *options, "-o", "a.o", "a.s")
            self.tool("tanld", "-g", "-o", f"{name}.hex", "a.o", "b.o")
        self.assertEqual(self.read("plain.hex"), self.read("tests.hex"))
        self.assertIn("1..0 # SKIP", self.tool("tanemu", "--test", "plain.hex").stdout)
        self.tool("tanld", "-g", "--gc", "-o", "tests.hex", "a.o", "b.o")
        self.assertIn("\nok 1", self.tool("tanemu", "--test", "tests.hex").stdout)
        (self.work / "tests.dbg").unlink()
        self.assertIn("tanld -g", self.tool("tanemu", "--test", "tests.hex", status=1).stderr)

    def test_mistakes_in_the_source(self) -> None:
        for source, message in (
                (".call 1\n", "t.s:1:1: error: .call belongs between .test and .endtest"),
                ('.test "a"\n', "t.s:1:1: error: this .test has no .endtest"),
                (".endtest\n", "there is no .test"),
                ('.test "a"\n.test "b"\n.endtest\n', "t.s:2:1: error: the .test before this one"),
                ('.test "a"\n.endif\n.endtest\n', "t.s:2:1: error: there is no .if"),
                ('.test "a"\n.if 1\n.endtest\n', "t.s:2:1: error: this conditional has no .endif"),
                ('.test "a"\nnop\n.endtest\n', "t.s:2:1: error: a test cannot hold code"),
                ('.test "a"\n.given a, 1\n.endtest\n', "t.s:2:9: error: expected '='"),
                ('.test "a"\n.call nowhere\n.endtest\n', "t.s:2:7: error:")):
            with self.subTest(source):
                self.write("t.s", source)
                errors = self.tool("tanas", "--test", "-o", "t.o", "t.s", status=1).stderr
                self.assertIn(message, errors)
                self.assertEqual(errors.count("error:"), 1)
