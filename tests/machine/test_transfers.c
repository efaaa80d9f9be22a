// The serial port and the cassette.
#include "tests/machine/rig.h"

#include "lib/tape/signal.h"

#include <string.h>

enum { DATA = ACIA0, STATUS, COMMAND, CONTROL };
enum { FRAME_AT_9600 = 781 };

static Machine *serial_machine(uint8_t control, uint8_t command) {
    Machine *machine = rig_new(MACHINE_TANEX, KEYBOARD_ASCII);
    machine_want_outputs(machine, OUTPUT_SERIAL);
    rig_write(machine, CONTROL, control);
    rig_write(machine, COMMAND, command);
    return machine;
}

static MachineOutput next_output(Machine *machine) {
    MachineOutput output;
    assert_true(machine_take_output(machine, &output));
    return output;
}

TEST(bytes_leave_at_the_programmed_rate) {
    static const struct {
        uint8_t control, command, second;
        unsigned cycles; // 750,000 x bits / baud
    } formats[] = {
        {0x1E, 0x0B, 0xC2, FRAME_AT_9600}, // 8N1
        {0x93, 0x8B, 0xC2, 75052},         // 8N2 at 109.92 baud
        {0x36, 0x6B, 0x42, 25000},         // 7E1 at 300
        {0xF8, 0x0B, 0x02, 4688},          // five bits and one and a half stop bits at 1200
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Machine *machine = serial_machine(formats[i].control, formats[i].command);
        rig_write(machine, DATA, 1);
        uint64_t start = machine->cpu.cycles - 1;
        rig_write(machine, DATA, 0xC2);
        assert_int_equal(rig_read(machine, STATUS), ACIA_NO_CARRIER);
        rig_wait(machine, 200000);
        assert_int_equal(next_output(machine).cycle, start + formats[i].cycles);
        MachineOutput second = next_output(machine);
        assert_int_equal(second.cycle, start + 2 * formats[i].cycles);
        assert_int_equal(second.value, formats[i].second);
        assert_int_equal(rig_read(machine, STATUS), ACIA_NO_CARRIER | ACIA_EMPTY);
        free(machine);
    }
}

TEST(a_received_byte_interrupts_and_the_next_overruns) {
    Machine *machine = serial_machine(0x1E, 0x09);
    assert_int_equal(machine_send_serial(machine, BYTES('a', 'b')), 2);
    rig_wait(machine, FRAME_AT_9600 - 10);
    assert_false(machine->cpu.irq);
    rig_wait(machine, 20);
    assert_true(machine->cpu.irq);
    assert_int_equal(machine_peek(machine, STATUS), 0xF8);
    assert_int_equal(rig_read(machine, STATUS + 12), 0xF8);
    assert_false(machine->cpu.irq);
    rig_wait(machine, FRAME_AT_9600);
    assert_int_equal(rig_read(machine, STATUS), 0x7C);
    assert_int_equal(rig_read(machine, DATA), 'a');
    assert_int_equal(rig_read(machine, STATUS), 0x70);
    free(machine);
}

TEST(bytes_wait_on_the_line_until_the_receiver_is_on) {
    Machine *machine = serial_machine(0x1E, 0xEB);
    rig_write(machine, STATUS, 0);
    assert_int_equal(rig_read(machine, COMMAND), 0xE0);
    uint8_t many[100] = {'x'};
    assert_int_equal(machine_send_serial(machine, many, sizeof many), ACIA_LINE_BYTES);
    rig_wait(machine, 100000);
    rig_write(machine, COMMAND, 0x13); // with echo
    rig_wait(machine, 2 * FRAME_AT_9600 + 10);
    assert_int_equal(rig_read(machine, DATA), 'x');
    assert_int_equal(next_output(machine).value, 'x');
    free(machine);
}

TEST(the_transmitter_interrupts_when_it_has_room) {
    Machine *machine = serial_machine(0x1E, 0x07);
    assert_true(machine->cpu.irq);
    rig_write(machine, DATA, 1);
    rig_write(machine, DATA, 2);
    rig_read(machine, STATUS);
    assert_false(machine->cpu.irq);
    rig_wait(machine, FRAME_AT_9600);
    assert_true(machine->cpu.irq);
    free(machine);
}

TEST(timer_1_writes_the_tape) {
    Machine *machine = rig_new(MACHINE_TANEX, KEYBOARD_ASCII);
    machine_want_outputs(machine, OUTPUT_TAPE);
    rig_write(machine, VIA0 + VIA_ACR, 0xC0);
    rig_write(machine, VIA0 + VIA_T1_LOW, 156);
    rig_write(machine, VIA0 + VIA_T1_HIGH, 0);
    rig_wait(machine, 2000);
    for (unsigned edge = 0; edge < 10; edge++) {
        MachineOutput output = next_output(machine);
        assert_int_equal(output.cycle, 11 + 158 * edge);
        assert_int_equal(output.value, edge % 2);
    }
    free(machine);
}

TEST(the_tape_moves_only_while_a_program_listens) {
    uint64_t edges[100];
    for (unsigned i = 0; i < COUNT_OF(edges); i++)
        edges[i] = 50000 * (i + 1);
    Machine *machine = rig_new(MACHINE_TANEX, KEYBOARD_ASCII);
    machine_insert_tape(machine, edges, COUNT_OF(edges));
    rig_wait(machine, 1000000);
    assert_int_equal(machine_tape_position(machine), 0);

    uint64_t start = machine->cpu.cycles;
    rig_load(machine, BYTES(SET(VIA0 + VIA_PCR, 0x40), LDA(VIA0 + VIA_ORB), LDA(VIA0 + VIA_IFR),
                            AND_IMM(VIA_CB2), BEQ(-7), INC(0x40), JMP(RIG_CODE)));
    assert_int_equal(machine_run(machine, start + 1020000, STOP_WAITING), STOP_CYCLES);
    assert_int_equal(machine_tape_position(machine), 20);
    assert_int_equal(machine_peek(machine, 0x40), 10);
    rig_wait(machine, 10000000);
    assert_in_range(machine_tape_position(machine), 27, 29);
    free(machine);
}

static Machine *genuine_machine(const char *path) {
    Buffer file = rig_read_file(path);
    RomSet roms = {.fitted = 0};
    assert_true(roms_add(&roms, path, file.data, file.size, ROM_ANY_ADDRESS, &(Diag){0}));
    buffer_free(&file);
    return machine_new(&(MachineConfig){.kind = roms_machine(&roms), .roms = &roms});
}

static void type(Machine *machine, const char *keys, TapeSignal *recording) {
    for (;; keys++) {
        Stop stop;
        do {
            stop = machine_run(machine, machine->cpu.cycles + 30 * CLOCK_HZ, STOP_WAITING);
            for (MachineOutput output; machine_take_output(machine, &output);)
                tape_signal_add_edge(recording, output.cycle);
        } while (stop == STOP_OUTPUT);
        assert_int_equal(stop, STOP_WAITING);
        if (!*keys)
            return;
        machine_press_key(machine, (uint8_t)*keys);
    }
}

TEST(genuine_xbug_fetches_two_files_that_it_dumped) {
    TestPath path = rom_path("full23.rom");
    for (unsigned cuts = 0; cuts < 2; cuts++) {
        Machine *writer = genuine_machine(path.text), *reader = genuine_machine(path.text);
        TapeSignal tape = {.length = 0};
        for (uint16_t address = 0x400; address < 0x420; address++)
            machine_poke(writer, address, (uint8_t)(address * 37));
        machine_want_outputs(writer, OUTPUT_TAPE);
        type(writer, cuts ? "C\r" : "F\r", &tape);
        type(writer, "D400,40F,A\rD410,41F,B\r", &tape);
        machine_insert_tape(reader, tape.edges.items, tape.edges.count);
        type(reader, cuts ? "C\rF,A\r" : "F\rF,A\r", NULL);
        assert_int_equal(machine_peek(reader, 0x411), 0);
        type(reader, "F,B\r", NULL);
        assert_memory_equal(reader->memory.bytes + 0x400, writer->memory.bytes + 0x400, 0x20);
        tape_signal_free(&tape);
        free(writer);
        free(reader);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_leave_at_the_programmed_rate),
        cmocka_unit_test(a_received_byte_interrupts_and_the_next_overruns),
        cmocka_unit_test(bytes_wait_on_the_line_until_the_receiver_is_on),
        cmocka_unit_test(the_transmitter_interrupts_when_it_has_room),
        cmocka_unit_test(timer_1_writes_the_tape),
        cmocka_unit_test(the_tape_moves_only_while_a_program_listens),
        cmocka_unit_test(genuine_xbug_fetches_two_files_that_it_dumped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
