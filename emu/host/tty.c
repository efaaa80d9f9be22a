#include "emu/host/tty.h"

#include "lib/base/memory.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGSYS};

// A signal handler has no other way to find it.
static const Tty *volatile raw_tty;

bool write_fully(int descriptor, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write(descriptor, (const char *)data + done, size - done);
        if (count >= 0)
            done += count;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

static void restore(const Tty *tty) {
    write_fully(tty->out, tty->farewell, strlen(tty->farewell));
    tcsetattr(tty->in, TCSANOW, &tty->before);
}

static void restore_and_crash(int number) {
    if (raw_tty)
        restore(raw_tty);
    raise(number);
}

static void on_crash(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &action, NULL);
}

bool tty_enter(Tty *tty, int in, int out, const char *farewell) {
    *tty = (Tty){.in = in, .out = out, .farewell = farewell};
    if (tcgetattr(in, &tty->before))
        return false;
    struct termios raw = tty->before;
    raw.c_iflag &= ~(tcflag_t)(ICRNL | INLCR | IGNCR | IXON | ISTRIP);
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    raw.c_lflag |= ISIG;
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    raw_tty = tty;
    on_crash(restore_and_crash);
    tty->is_raw = true;
    tcsetattr(in, TCSANOW, &raw);
    return true;
}

void tty_leave(Tty *tty) {
    if (!tty->is_raw)
        return;
    restore(tty);
    on_crash(SIG_DFL);
    raw_tty = NULL;
    tty->is_raw = false;
}

void tty_set_signal_keys(const Tty *tty, bool on) {
    struct termios mode;
    if (tcgetattr(tty->in, &mode))
        return;
    mode.c_lflag = on ? mode.c_lflag | ISIG : mode.c_lflag & ~(tcflag_t)ISIG;
    tcsetattr(tty->in, TCSANOW, &mode);
}
