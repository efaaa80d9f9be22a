"""--gc drops what nothing can reach, and never what something can."""
from linking import LinkTest


class Collection(LinkTest):
    def assert_kept(self, expected: str, *sources: str) -> None:
        self.assert_bytes(expected, *sources, flags="--gc --machine tanex")

    def test_unused_procedures_and_data_go(self) -> None:
        self.assert_kept("20 04 04 60 AD 08 04 60 02", ".import used / start: jsr used / rts",
                         ".export used / .proc spare / jsr spare / lda one / rts / .endproc / "
                         ".proc used / lda two / rts / .endproc / "
                         ".rodata / one: .byte 1 / two: .byte 2")

    def test_unused_variables_free_their_space(self) -> None:
        self.assert_kept("A5 40", ".zeropage / spare: .res 9 / v: .res 1 / .code / lda v")

    def test_code_that_is_run_into_stays(self) -> None:
        self.assert_kept("E8 C8 60", ".proc start / inx / .endproc / .proc next / iny / .endproc",
                         "third: rts / spare: rts")
        self.assert_kept("A9 01 2C A9 02 60", "one: lda #1 / skip: .byte $2C / two: lda #2 / "
                         "done: rts / spare: rts")

    def test_branches_are_corrected_for_what_goes(self) -> None:
        self.assert_kept("F0 01 60 60", "start: beq out / rts / spare: nop / rts / out: rts")

    def test_what_an_offset_reaches_stays(self) -> None:
        data = " / rts / .data / p: .byte 1 / q: .byte 2 / r: .byte 3 / t: .byte 4"
        self.assert_kept("AD 06 04 60 01 02 03", "lda p+2" + data)
        self.assert_kept("AD 04 04 60 02 03", "lda r-1" + data)
        self.assert_kept("BD 03 04 60 03", "lda r-1,x" + data)
        self.assert_kept("6C 04 04 60 02 03", "jmp (q)" + data)
        self.assert_kept("B1 40 A5 42", ".zeropage / lo: .res 1 / hi: .res 1 / v: .res 1 / .code / "
                         "lda (lo),y / lda v")

    def test_what_is_measured_stays(self) -> None:
        data = ".data / p: .byte 1 / q: .byte 2 / r: .byte 3 / .code / "
        code = "start: ldx #r-p / lda p,x / rts / "
        self.assert_kept("A2 02 BD 06 04 60 01 02", data + code)
        self.assert_kept("A2 02 BD 06 04 60 01 02", code + data)

    def test_alignment_survives_the_loss_of_what_came_before(self) -> None:
        self.assert_kept("4C 04 04 00 60", "start: jmp t / spare: rts / .align 4 / t: rts")

    def test_what_is_there_for_its_position_stays(self) -> None:
        self.assert_kept("60 40 01 04 01",
                         '.segment "VECTORS" / v: .word irq / .code / start: rts / '
                         "spare: rts / irq: rti", ".org $404 / fixed: .byte 1")

    def test_code_under_a_ca65_org_stays(self) -> None:
        objects = self.assemble("start: jmp far / spare: rts / .org $403 / far: rti",
                                flags=("--syntax", "ca65"))
        self.tool("tanld", "--gc", "-f", "bin", *objects)
        self.assertEqual(self.read("a.out").hex(), "4c03046040")

    def test_a_branch_by_distance_keeps_where_it_lands(self) -> None:
        self.assert_kept("90 03 4C 00 04 60", "start: bcc *+5 / jmp start / next: rts / spare: rts")

    def test_a_forced_import_stays(self) -> None:
        self.assert_kept("60 40", ".forceimport irq / rts", ".export irq / spare: rts / irq: rti")

    def test_what_goes_needs_no_imports_and_keeps_no_promises(self) -> None:
        self.assert_kept("60", ".import absent / start: rts / .proc spare / jmp absent / "
                         '.assert spare = 0, error, "moved" / .endproc')

    def test_the_map_says_how_much_went(self) -> None:
        self.assertIn("Dropped  3 bytes",
                      self.map_of("start: rts / spare: jmp spare", flags="--gc"))
