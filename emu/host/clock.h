// The host's clock, in nanoseconds.
#pragma once

#include <stdint.h>
#include <time.h>

// As it will be after that long.
static inline int64_t host_time_in(int milliseconds) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return ((int64_t)time.tv_sec * 1000 + milliseconds) * 1000000 + time.tv_nsec;
}
