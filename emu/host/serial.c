#include "emu/host/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

// More than the machine can take between two calls of serial_receive.
enum { READ_AHEAD = 1 << 15 };

static bool open_pty(SerialLine *line, Diag *diag) {
    struct termios mode;
    line->slave = -1;
    line->in = line->out = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (line->in >= 0 && !grantpt(line->in) && !unlockpt(line->in) &&
        !ptsname_r(line->in, line->device, sizeof line->device))
        line->slave = open(line->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (line->slave < 0 || tcgetattr(line->slave, &mode))
        return diag_error(diag, NULL, "cannot make a pseudo-terminal: %s", strerror(errno));
    cfmakeraw(&mode);
    tcsetattr(line->slave, TCSANOW, &mode);
    return true;
}

bool serial_open(SerialLine *line, SerialMode mode, int in, int out, Diag *diag) {
    *line = (SerialLine){.mode = mode, .in = in, .out = out};
    if (mode != SERIAL_STDIO)
        return mode == SERIAL_NONE || open_pty(line, diag);
    // The next file to be opened would take the number of a closed one.
    if (fcntl(out, F_GETFD) < 0)
        return diag_error(diag, NULL, "cannot write the serial output: standard output is closed");
    line->ended = fcntl(in, F_GETFD) < 0;
    tty_enter(&line->tty, in, out, "");
    return true;
}

void serial_close(SerialLine *line) {
    tty_leave(&line->tty);
    if (line->mode == SERIAL_PTY && line->in >= 0)
        close(line->in);
    if (line->mode == SERIAL_PTY && line->slave >= 0)
        close(line->slave);
    buffer_free(&line->sent);
    buffer_free(&line->received);
    line->mode = SERIAL_NONE;
}

bool serial_is_open(const SerialLine *line) {
    return line->mode != SERIAL_NONE && !line->ended;
}

int serial_awaited(const SerialLine *line) {
    return serial_is_open(line) && line->starved ? line->in : -1;
}

static void read_some(SerialLine *line) {
    while (!line->ended && line->received.size < READ_AHEAD &&
           poll(&(struct pollfd){line->in, POLLIN, 0}, 1, 0) > 0) {
        ssize_t count = read(line->in, buffer_reserve(&line->received, READ_AHEAD), READ_AHEAD);
        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            return;
        line->ended = count <= 0;
        line->received.size += count > 0 ? count : 0;
    }
}

static void drop_front(Buffer *buffer, size_t count) {
    buffer->size -= count;
    if (buffer->size)
        memmove(buffer->data, buffer->data + count, buffer->size);
}

void serial_receive(SerialLine *line, Session *session) {
    Buffer *received = &line->received;
    if (line->mode == SERIAL_PTY) {
        read_some(line);
        if (received->size)
            drop_front(received,
                       machine_send_serial(session->machine, received->data, received->size));
        line->starved = !received->size;
    } else if (line->mode == SERIAL_STDIO) {
        session_forget_typed_keys(session);
        if (session->keys.count < READ_AHEAD)
            read_some(line);
        session_send_serial(session, received->data, received->size);
        received->size = 0;
        line->starved = !session_is_typing(session);
    }
}

void serial_drain(SerialLine *line, const Machine *machine) {
    Acia acia = machine->devices.acia;
    while (line->mode && acia.sent_at != NEVER) {
        int sent = acia_advance(&acia, acia_next_event(&acia));
        if (sent != ACIA_NOTHING_SENT)
            buffer_byte(&line->sent, (uint8_t)sent);
    }
}

static bool write_to_reader(SerialLine *line, const Signals *signals) {
    struct pollfd waits[] = {{line->out, POLLOUT, 0},
                             {signals->catching ? signals->descriptor : -1, POLLIN, 0}};
    for (size_t done = 0; done < line->sent.size; done += PIPE_BUF) {
        if (poll(waits, COUNT_OF(waits), -1) > 0 && !waits[0].revents)
            break;
        size_t left = line->sent.size - done;
        if (!write_fully(line->out, line->sent.data + done, left < PIPE_BUF ? left : PIPE_BUF))
            return false;
    }
    return true;
}

bool serial_flush(SerialLine *line, const Signals *signals, Diag *diag) {
    if (!line->sent.size)
        return true;
    // As on a wire, what nobody takes from a full pty is lost.
    bool ok = line->mode == SERIAL_PTY
                  ? write(line->out, line->sent.data, line->sent.size) >= 0 || errno == EAGAIN
                  : write_to_reader(line, signals);
    line->sent.size = 0;
    return ok || diag_error(diag, NULL, "cannot write the serial output: %s", strerror(errno));
}
