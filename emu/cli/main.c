#include "emu/cli/tanemu.h"

int main(int argc, char **argv) {
    return command_run(tanemu_main, argc, argv);
}
