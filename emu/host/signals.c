#include "emu/host/signals.h"

#include "lib/base/memory.h"

#include <sys/signalfd.h>
#include <unistd.h>

// One that is being ignored, as under nohup, stays ignored.
static void add_unless_ignored(sigset_t *set, int number) {
    struct sigaction action;
    if (!sigaction(number, NULL, &action) && action.sa_handler != SIG_IGN)
        sigaddset(set, number);
}

void signals_catch(Signals *signals) {
    static const int endings[] = {SIGHUP,  SIGINT,  SIGQUIT,   SIGTERM, SIGUSR1, SIGUSR2,
                                  SIGALRM, SIGXCPU, SIGVTALRM, SIGIO,   SIGPWR};
    sigemptyset(&signals->caught);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        add_unless_ignored(&signals->caught, endings[i]);
    signals->descriptor = signalfd(-1, &signals->caught, SFD_NONBLOCK | SFD_CLOEXEC);
    signals->catching = signals->descriptor >= 0;
    if (signals->catching)
        sigprocmask(SIG_BLOCK, &signals->caught, &signals->mask_before);
}

void signals_catch_job_control(Signals *signals) {
    if (!signals->catching)
        return;
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        add_unless_ignored(&signals->caught, number);
    add_unless_ignored(&signals->caught, SIGPROF);
    add_unless_ignored(&signals->caught, SIGTSTP);
    sigaddset(&signals->caught, SIGCONT);
    sigaddset(&signals->caught, SIGWINCH);
    signalfd(signals->descriptor, &signals->caught, 0);
    sigprocmask(SIG_BLOCK, &signals->caught, NULL);
}

void signals_take(Signals *signals) {
    struct signalfd_siginfo info;
    while (signals->catching && read(signals->descriptor, &info, sizeof info) == sizeof info) {
        if (info.ssi_signo == SIGWINCH)
            signals->resized = true;
        else if (info.ssi_signo == SIGTSTP)
            signals->suspending = true;
        else if (info.ssi_signo == SIGCONT)
            signals->continued = true;
        else
            signals->ending = (int)info.ssi_signo;
    }
}

void signals_suspend(void) {
    sigset_t set, before;
    sigemptyset(&set);
    sigaddset(&set, SIGTSTP);
    raise(SIGTSTP);
    sigprocmask(SIG_UNBLOCK, &set, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

void signals_release(Signals *signals) {
    if (!signals->catching)
        return;
    close(signals->descriptor);
    signals->catching = false;
    sigprocmask(SIG_SETMASK, &signals->mask_before, NULL);
}
