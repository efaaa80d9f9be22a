// tanas's command line.
#pragma once

#include "lib/base/command.h"

int tanas_main(int argc, const char *const *argv, const Streams *streams);
