#include "link/load/tanload.h"

int main(int argc, char **argv) {
    return command_run(tanload_main, argc, argv);
}
