"""tanas's command line, its outputs, and files as people save them."""
import os

from support import ToolTest

PROGRAM = '; a comment\n.include "sub/values.inc"\nstart:\tlda #K ; load\n\n\t.byte "a b"\n'
BYTES = bytes([0xA9, 7]) + b"a b"


class Command(ToolTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("t.s", PROGRAM)
        self.write("sub/values.inc", "K = 7\n")

    def build(self, source: str = "t.s", *options: str) -> bytes:
        self.tool("tanas", *options, source, "-o", "t.o")
        self.tool("tanld", "--machine", "flat", "-f", "bin", "t.o", "-o", "t.bin")
        return self.read("t.bin")

    def test_files_as_people_save_them(self) -> None:
        variants = {
            "byte-order mark": PROGRAM.encode("utf-8-sig"),
            "UTF-16": PROGRAM.replace("\n", "\r\n").encode("utf-16"),
            "UTF-16, big end first": PROGRAM.encode("utf-16-be"),
            "CR LF": PROGRAM.replace("\n", "\r\n").encode(),
            "CR": PROGRAM.replace("\n", "\r").encode(),
            "Latin-1": PROGRAM.replace("load", "d\xe9j\xe0").replace("\t", "\xa0").encode("latin-1"),
            "Ctrl-Z": PROGRAM.encode() + b"\x1a\x1a",
            "no final newline": PROGRAM.rstrip().encode(),
            "non-breaking spaces": PROGRAM.replace("\t", "\xa0 \u202f").encode(),
            "form feed": PROGRAM.replace("\n\n", "\n\f\n").encode(),
            "backslashes": PROGRAM.replace("/", "\\").encode(),
        }
        for name, content in variants.items():
            with self.subTest(name):
                self.write("t.s", content)
                self.assertEqual(self.build(), BYTES)

    def test_includes_are_sought_beside_the_file_then_in_folders(self) -> None:
        self.write("d\xe9j\xe0 vu/t.s", PROGRAM + '.include "more.inc"\n.incbin "d.bin"\n')
        self.write("d\xe9j\xe0 vu/sub/values.inc", "K = 8\n".encode("utf-16"))
        self.write("inc/more.inc", "nop\n")
        self.write("bin/d.bin", b"\r\n\x1a")
        data = self.build("d\xe9j\xe0 vu/t.s", "-I", "inc", "--bin-include-dir", "bin")
        self.assertEqual(data, b"\xa9\x08a b\xea\r\n\x1a")

    def test_an_error_shows_its_line_and_a_caret(self) -> None:
        self.write("t.s", "nop\n\tlda #256 ; big\n")
        self.assertEqual(
            self.tool("tanas", "t.s", status=1).stderr,
            "t.s:2:7: error: 256 ($100) is out of range for a byte (-128 to 255)\n"
            "\tlda #256 ; big\n\t     ^\n")

    def test_a_failed_run_leaves_the_outputs(self) -> None:
        self.write("t.s", "lda\n")
        for name in ("t.o", "t.lst", "t.d"):
            self.write(name, "old")
        self.tool("tanas", "t.s", "-l", "t.lst", "--create-dep", "t.d", status=1)
        self.assertEqual({self.read(name) for name in ("t.o", "t.lst", "t.d")}, {b"old"})

    def test_an_input_is_never_overwritten(self) -> None:
        for option in ("-o", "-l", "--create-dep"):
            result = self.tool("tanas", "t.s", option, "./sub/values.inc", status=1)
            self.assertIn("is an input", result.stderr)
        self.assertEqual(self.read("sub/values.inc"), b"K = 7\n")

    def test_output_is_reproducible(self) -> None:
        self.write("t.s", PROGRAM + ".dword .time\njeq start\n")
        for name in ("a.o", "b.o"):
            self.tool("env", "SOURCE_DATE_EPOCH=258", "tanas", "t.s", "-o", name)
        self.assertEqual(self.read("a.o"), self.read("b.o"))
        self.assertIn(b"a b\x02\x01\x00\x00", self.read("a.o"))

    def test_make_understands_the_dependencies(self) -> None:
        awkward = "a b#$c:%d=e.inc&"
        include = self.write(awkward, "nop\n")
        self.write("t.s", f'.include "{awkward}"\n.include "microtan.inc"\n')
        self.write("Makefile", "t.o:\n\t@echo rebuilt\ninclude t.d\n")
        self.tool("tanas", "t.s", "--create-dep", "t.d")
        self.assertNotIn("rebuilt", self.tool("make").stdout)
        later = (self.work / "t.o").stat().st_mtime + 10
        os.utime(include, (later, later))
        self.assertIn("rebuilt", self.tool("make").stdout)
        include.unlink()
        self.assertIn("rebuilt", self.tool("make").stdout)

    def test_listing(self) -> None:
        self.write("t.s", PROGRAM + ".macro m\njmp start\nnop\nnop\n.endmacro\nm\n"
                   ".list off\nnop\n.list on\n.org $400\nlda start\n; end\n")
        self.tool("tanas", "t.s", "-l", "t.lst")
        self.assertEqual(self.read("t.lst").decode().splitlines(), [
            "                   ; a comment",
            '0000r              .include "sub/values.inc"',
            "0000r              K = 7",
            "0000r A9 07        start:\tlda #K ; load",
            "",
            '0002r 61 20 62     \t.byte "a b"',
            "0005r              .macro m",
            "                   jmp start",
            "                   nop",
            "                   nop",
            "                   .endmacro",
            "0005r 4C rr rr EA  m",
            "0009r EA",
            "000Ar              .list off",
            "000Br              .org $400",
            "0400  rr rr rr     lda start",
            "                   ; end"])

    def test_out_prints_once_however_many_passes(self) -> None:
        self.write("t.s", '.out .sprintf("%d", later)\nlater = 5\n')
        self.assertEqual(self.tool("tanas", "t.s").stdout, "5\n")

    def test_warnings_can_be_silenced_or_made_errors(self) -> None:
        self.write("t.s", '.warning "careful"\n')
        self.assertIn("careful", self.tool("tanas", "-W1", "t.s").stderr)
        self.assertEqual(self.tool("tanas", "-Wno-user", "t.s").stderr, "")
        self.assertEqual(self.tool("tanas", "-W0", "t.s").stderr, "")
        self.tool("tanas", "-Werror=user", "t.s", "-o", "none.o", status=1)
        self.assertFalse((self.work / "none.o").exists())

    def test_the_flags_of_a_ca65_makefile(self) -> None:
        flags = "--syntax ca65 -g -U -t none --cpu 65c02 -DV=$10 -Isub --list-bytes 0 -mm near -v"
        self.write("t.s", '.include "values.inc"\nstz V+K\n')
        self.assertEqual(self.build("t.s", *flags.split()), b"\x64\x17")

    def test_bad_usage(self) -> None:
        for arguments, message in [
                ("", "no source"), ("t.s u.s", "one source at a time"), ("t.s -D 1x", "not a name"),
                ("t.s -D K=z", "must be a number"), ("t.s --cpu 65816", "65816 is not supported"),
                ("t.s -t zx81", "no target"), ("t.s --feature magic", "no feature"),
                ("t.s --syntax acme", "tangerine"), ("t.s -Wno-such", "no warning")]:
            with self.subTest(arguments):
                self.assertIn(message, self.tool("tanas", *arguments.split(), status=2).stderr)
