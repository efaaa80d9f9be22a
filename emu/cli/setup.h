// From the options to a machine that has just been switched on.
#pragma once

#include "emu/cli/program.h"

// Reads the firmware and the keys, builds or reads the program, and chooses the machine. The
// Launch takes the Program's image. Free both whatever the result.
bool setup_launch(const Options *options, Program *program, Launch *launch, Diag *diag);
// Every output must be writable, and none may replace a file that was read, or another output.
bool setup_check_outputs(const Options *options, const Launch *launch, Diag *diag);
// Appends every file that is read.
void setup_list_inputs(const Options *options, const Launch *launch, StringList *inputs);
