// The tanemu command.
#pragma once

#include "lib/base/command.h"

CommandMain tanemu_main;
