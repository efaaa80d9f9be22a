#include "asm/command.h"

int main(int argc, char **argv) {
    return command_run(tanas_main, argc, argv);
}
