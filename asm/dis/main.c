#include "asm/dis/tandis.h"

int main(int argc, char **argv) {
    return command_run(tandis_main, argc, argv);
}
