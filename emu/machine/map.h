// Address decoding: what answers where on each machine.
#pragma once

#include "emu/machine/machine.h"

// Fits the ROMs, and marks every address that is not plain memory. RAM is left alone.
void map_init(Machine *machine, const RomSet *roms);
void map_set_page_register(Machine *machine, uint8_t value);
// Accesses by the CPU, in the present cycle.
uint8_t map_read(Machine *machine, uint16_t address);
void map_write(Machine *machine, uint16_t address, uint8_t value);
