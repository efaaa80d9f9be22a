"""Large sources go through, and endless ones are refused, under a cap on memory and time."""
import unittest

from support import SANITIZED, ToolTest

MANY = 2000 if SANITIZED else 30000


def lines(template: str, count: int = MANY) -> str:
    return "".join(template.format(n=n, next=n + 1) + "\n" for n in range(count))


class Limits(ToolTest):
    def refused(self, source: str, message: str) -> None:
        self.write("t.s", source + "\n")
        errors = self.tool("tanas", "t.s", status=1, capped=True).stderr
        self.assertIn(message, errors)
        self.assertEqual(errors.count("error:"), 1, errors[:2000])

    def accepted(self, source: str) -> None:
        self.write("t.s", source + "\n")
        self.tool("tanas", "t.s", capped=True)

    def test_nesting(self) -> None:
        self.refused(".byte " + "(" * 5000, "nested deeper than the limit of 1000")
        self.refused(".word " + "l+" * 5000 + "1\nl:", "nested deeper than the limit of 1000")
        self.refused(".byte " + ".left(" * 5000, "nested deeper than the limit of 100")
        self.refused(".byte " + ".const(" * 5000, "nested deeper than the limit of 100")
        self.refused(".define D(p) p\n.byte " + "D " * 5000, "nested deeper than the limit of 100")
        self.refused(".scope\n" * 5000, "nested deeper than the limit of 256")

    def test_sizes(self) -> None:
        self.refused(".repeat 2000000\n.endrepeat", "a repeat count (0 to 1048576)")
        self.refused(".repeat 300\n.res 65536\n.endrepeat", "larger than the limit of 16 MiB")
        self.refused('.macro m s\nm .concat(s, s)\n.endmacro\nm "a"', "limit of 65535 characters")
        self.refused(".macro m p\nm {p p}\n.endmacro\nm 1", "limit of 1048576 tokens")
        with self.write("big.bin", "").open("wb") as big:
            big.truncate(17 << 20)
        self.refused('.incbin "big.bin"', "over the limit")
        self.refused('.include "/dev/zero"', "cannot find")

    @unittest.skipIf(SANITIZED, "reaching these limits takes too long under the sanitizers")
    def test_total_expansion(self) -> None:
        self.refused(".repeat 1000000\n.repeat 1000000\n\n.endrep\n.endrep", "30000000 tokens")
        self.refused(".repeat 1000000\n.repeat 1000\n.word *\n.endrep\n.endrep", "96 MiB")

    def test_long_chains_of_definitions(self) -> None:
        self.accepted("lda s0\n" + lines("s{n} = s{next} + 1") + f"s{MANY} = 0")
        self.accepted(lines("s{next} = s{n} + 1") + f"s0: .assert s{MANY} - s0 = {MANY}, error")
        self.accepted(lines("s{n} = s{next} + s{next}", 200) + "s200 = 0\n.res s0")
        self.refused(lines("s{n} = s{next}") + f"s{MANY} = s0", "in terms of itself")

    def test_many_scopes_calls_and_distances(self) -> None:
        self.accepted(".import v\n.macro m\n.local l\nl: jne l\n.endmacro\nfrom:\n"
                      + lines(".proc p{n}\n@l: lda v\nm\n.if * - from > 0\n.endif\n.endproc"))

    def test_a_flood_of_errors_is_cut_short(self) -> None:
        self.write("t.s", lines("lda missing{n}\nbad{n} 1\n.dot{n}"))
        errors = self.tool("tanas", "t.s", status=1, capped=True).stderr
        self.assertEqual(errors.count("error:"), 200)
        self.assertIn("the rest are not shown", errors)
