// A .m65 snapshot does not say what was plugged into its machine, so its code is searched for
// signs. Both are false for any other image.
#pragma once

#include "lib/image/image.h"

// Sound or high resolution.
bool snapshot_needs_cards(const Image *image);
// It scans the keypad, and has no code for the joystick or the other keyboard.
bool snapshot_needs_keypad(const Image *image);
