#include "emu/host/switches.h"

#include "emu/host/clock.h"
#include "lib/keys/keypad.h"

#include <ctype.h>

enum { SHORTEST_PRESS_MS = 60, TAP_MS = 150 };

// Period games turn the keypad on its side and use the keys round 5. SHIFT has the code 0.
static const struct {
    uint8_t joystick, key;
} keypad_joystick[] = {
    {JOYSTICK_UP, '6'},       {JOYSTICK_DOWN, '4'},   {JOYSTICK_LEFT, '9'},
    {JOYSTICK_RIGHT, '1'},    {JOYSTICK_BUTTON_1, 0}, {JOYSTICK_BUTTON_2, '8'},
    {JOYSTICK_BUTTON_3, '2'},
};

static void close_for(Switches *switches, uint32_t set, int milliseconds) {
    for (unsigned bit = 0; bit < SWITCH_COUNT; bit++)
        if (set >> bit & 1)
            switches->opens[bit] = host_time_in(milliseconds);
    switches->closed |= set;
}

void switches_hold(Switches *switches, uint32_t held) {
    close_for(switches, held & ~switches->held, SHORTEST_PRESS_MS);
    switches->held = held;
}

void switches_tap(Switches *switches, uint32_t tapped) {
    close_for(switches, tapped, TAP_MS);
}

bool switches_are_changing(const Switches *switches) {
    return switches->closed != switches->held || switches->closed != switches->applied;
}

void switches_apply(Switches *switches, Session *session) {
    Machine *machine = session->machine;
    for (unsigned bit = 0; bit < SWITCH_COUNT && switches_are_changing(switches); bit++)
        if (!(switches->held >> bit & 1) && host_time_in(0) >= switches->opens[bit])
            switches->closed &= ~(1U << bit);
    if (switches->closed == switches->applied)
        return;
    uint32_t keys = switches->closed >> KEYPAD_SWITCH_SHIFT;
    for (size_t i = 0; i < COUNT_OF(keypad_joystick); i++)
        if (switches->closed & keypad_joystick[i].joystick)
            keys |= keypad_bit(keypad_joystick[i].key);
    switches->applied = switches->closed;
    machine_set_joystick(machine, (uint8_t)switches->closed);
    if (machine->keyboard == KEYBOARD_KEYPAD)
        typist_set_other_keys(&session->typist, machine, keys);
}

uint32_t switch_for_game_key(const Session *session, uint32_t character) {
    KeypadPress press;
    const Machine *machine = session->machine;
    uint8_t code = character <= KEY_DEL ? (uint8_t)toupper((int)character) : 0;
    bool is_game = machine->keyboard == KEYBOARD_KEYPAD && machine->cpu.pc < ROM_BASE &&
                   !session_is_typing(session) && !machine_is_waiting(machine);
    return is_game && keypad_find(code, &press) && !press.shifted
               ? keypad_bit(code) << KEYPAD_SWITCH_SHIFT
               : 0;
}
