#include "lib/share/project/tannew.h"

int main(int argc, char **argv) {
    return command_run(tannew_main, argc, argv);
}
