#include "emu/debug/channel.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16 };

void channel_wait(Channel *channel, int milliseconds) {
    Signals *signals = channel->signals;
    struct pollfd waits[] = {{channel->ended ? -1 : channel->descriptor, POLLIN, 0},
                             {signals->catching ? signals->descriptor : -1, POLLIN, 0}};
    if (poll(waits, COUNT_OF(waits), milliseconds) > 0 && waits[0].revents) {
        ssize_t count =
            read(channel->descriptor, buffer_reserve(&channel->pending, READ_SIZE), READ_SIZE);
        channel->ended = !count || (count < 0 && errno != EAGAIN && errno != EINTR);
        channel->pending.size += count > 0 ? (size_t)count : 0;
    }
    signals_take(signals);
}

void channel_take(Channel *channel, size_t count) {
    Buffer *pending = &channel->pending;
    pending->size -= count;
    if (count)
        memmove(pending->data, pending->data + count, pending->size);
}
