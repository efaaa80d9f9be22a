#include "link/ld/tanld.h"

int main(int argc, char **argv) {
    return command_run(tanld_main, argc, argv);
}
