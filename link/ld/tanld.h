// tanld's command line.
#pragma once

#include "lib/base/command.h"

CommandMain tanld_main;
