#include "emu/devices/ay.h"

enum { PORTS_ARE_OUTPUTS = 6 }; // the first of two bits in AY_MIXER
enum { SHAPE_HOLD = 1, SHAPE_ALTERNATE = 2, SHAPE_ATTACK = 4, SHAPE_CONTINUE = 8 };
enum { LEVELS = 16, USES_ENVELOPE = 0x10 };

uint8_t ay_read(const Ay *ay) {
    if (ay->selected >= AY_REGISTERS)
        return 0xFF;
    bool is_input =
        ay->selected >= AY_PORT_A &&
        !(ay->registers[AY_MIXER] >> (PORTS_ARE_OUTPUTS + ay->selected - AY_PORT_A) & 1);
    return is_input ? 0xFF : ay->registers[ay->selected];
}

bool ay_write(Ay *ay, uint8_t value) {
    static const uint8_t bits[AY_REGISTERS] = {0xFF, 0x0F, 0xFF, 0x0F, 0xFF, 0x0F, 0x1F, 0xFF,
                                               0x1F, 0x1F, 0x1F, 0xFF, 0xFF, 0x0F, 0xFF, 0xFF};
    if (ay->selected >= AY_REGISTERS)
        return false;
    uint8_t before = ay->registers[ay->selected];
    ay->registers[ay->selected] = value & bits[ay->selected];
    return ay->selected == AY_SHAPE || ay->registers[ay->selected] != before;
}

void ay_voice_write(AyVoice *voice, unsigned reg, uint8_t value) {
    voice->registers[reg] = value;
    if (reg == AY_SHAPE)
        voice->envelope_step = voice->envelope_ticks = 0;
}

static unsigned period_at(const AyVoice *voice, unsigned reg) {
    return voice->registers[reg] | (unsigned)voice->registers[reg + 1] << 8;
}

// Counts a tick, and says whether `scale` periods have passed. A period of 0 acts as 1.
static bool elapses(unsigned *ticks, unsigned period, unsigned scale) {
    if (++*ticks < (period ? period : 1) * scale)
        return false;
    *ticks = 0;
    return true;
}

static unsigned envelope_level(const AyVoice *voice) {
    unsigned shape = voice->registers[AY_SHAPE];
    unsigned slope = voice->envelope_step / LEVELS, position = voice->envelope_step % LEVELS;
    bool rising = shape & SHAPE_ATTACK, alternates = shape & SHAPE_ALTERNATE;
    if (slope > 0 && !(shape & SHAPE_CONTINUE))
        return 0;
    if (slope > 0 && shape & SHAPE_HOLD)
        return rising != alternates ? LEVELS - 1 : 0;
    return rising != (alternates && slope & 1) ? position : LEVELS - 1 - position;
}

static void run_generators(AyVoice *voice) {
    for (unsigned channel = 0; channel < AY_CHANNELS; channel++)
        if (elapses(&voice->tone_ticks[channel], period_at(voice, AY_TONE + 2 * channel), 1))
            voice->tones ^= 1U << channel;
    if (elapses(&voice->noise_ticks, voice->registers[AY_NOISE], 2))
        voice->noise = voice->noise >> 1 | (~(voice->noise ^ voice->noise >> 3) & 1) << 16;
    if (elapses(&voice->envelope_ticks, period_at(voice, AY_ENVELOPE), 2) &&
        ++voice->envelope_step == 3 * LEVELS)
        voice->envelope_step = LEVELS;
}

// Each step down is 3 dB, and the last is silence.
static float amplitude(unsigned level) {
    return level ? (level & 1 ? 1.0F : 0.70710678F) / (float)(1 << (LEVELS - 1 - level) / 2) : 0;
}

float ay_voice_tick(AyVoice *voice) {
    run_generators(voice);
    unsigned mixer = voice->registers[AY_MIXER];
    unsigned high = (voice->tones | mixer) & (voice->noise & 1 ? mixer >> 3 : 7);
    float sum = 0;
    for (unsigned channel = 0; channel < AY_CHANNELS; channel++) {
        unsigned volume = voice->registers[AY_VOLUME + channel];
        if (high >> channel & 1)
            sum += amplitude(volume & USES_ENVELOPE ? envelope_level(voice) : volume % LEVELS);
    }
    return sum;
}
