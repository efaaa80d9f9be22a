// tanload: turns an image into something that gets it into a real machine.
#pragma once

#include "lib/base/command.h"

CommandMain tanload_main;
