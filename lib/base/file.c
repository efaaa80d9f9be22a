#include "lib/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_STEP = 4096, LINK_LIMIT = 40 };

// Returns 0 or an errno, which is EFBIG past the limit.
static int read_all(int descriptor, size_t limit, Buffer *into) {
    struct stat status;
    bool sized = !fstat(descriptor, &status) && S_ISREG(status.st_mode);
    if (sized && (size_t)status.st_size > limit)
        return EFBIG;
    buffer_reserve(into, (sized ? (size_t)status.st_size : 0) + READ_STEP);
    while (into->size <= limit) {
        uint8_t *end = buffer_reserve(into, READ_STEP);
        ssize_t count = read(descriptor, end, into->capacity - into->size - 1);
        if (count == 0) {
            end[0] = end[1] = 0;
            return 0;
        }
        if (count > 0)
            into->size += count;
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

bool file_read(const char *path, size_t limit, Buffer *into, const Place *asked_at, Diag *diag) {
    into->size = 0;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    int fault = descriptor < 0 ? errno : read_all(descriptor, limit, into);
    if (descriptor >= 0)
        close(descriptor);
    if (!fault)
        return true;
    into->size = 0;
    if (fault == EFBIG)
        return diag_error(diag, asked_at, "cannot read '%s': it is over the limit of %zu bytes",
                          path, limit);
    return diag_error(diag, asked_at, "cannot read '%s': %s", path, strerror(fault));
}

// Writes and closes; returns 0 or an errno.
static int finish_writing(int descriptor, const Output *output) {
    int fault = 0;
    for (size_t done = 0; done < output->size && !fault;) {
        ssize_t count = write(descriptor, (const char *)output->data + done, output->size - done);
        if (count >= 0)
            done += count;
        else if (errno != EINTR)
            fault = errno;
    }
    return close(descriptor) && !fault ? errno : fault;
}

// The file that `path` ends at, so that a symbolic link is written through, not replaced.
// NULL for what cannot be replaced: a device, a pipe, or an open descriptor such as /dev/stdout.
static const char *replaceable_target(Arena *arena, const char *path) {
    struct stat status;
    for (int hops = 0; hops < LINK_LIMIT; hops++) {
        if (lstat(path, &status) || S_ISREG(status.st_mode))
            return path;
        char link[PATH_MAX];
        ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0 || !strncmp(path, "/proc/", 6) || !strncmp(path, "/dev/fd/", 8))
            return NULL;
        path = arena_printf(arena, "%s%.*s", link[0] == '/' ? "" : path_folder(arena, path),
                            (int)length, link);
    }
    return NULL;
}

typedef struct {
    const char *target, *temporary;
} Staged;

static int stage(Arena *arena, const Output *output, Staged *staged) {
    for (unsigned attempt = 0;; attempt++) {
        const char *name = arena_printf(arena, "%s.tantools-%d-%u",
                                        path_folder(arena, staged->target), getpid(), attempt);
        int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno == EEXIST)
            continue;
        if (descriptor < 0)
            return errno;
        staged->temporary = name;
        struct stat old;
        if (!stat(staged->target, &old))
            fchmod(descriptor, old.st_mode & 0777);
        return finish_writing(descriptor, output);
    }
}

static int write_directly(const Output *output) {
    int descriptor = open(output->path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    return descriptor < 0 ? errno : finish_writing(descriptor, output);
}

static bool succeeded(int fault, const Output *output, Diag *diag) {
    return !fault || diag_error(diag, NULL, "cannot write '%s': %s", output->path, strerror(fault));
}

// Signals wait until no temporary file is left.
static bool replace_files(Arena *arena, const Output *outputs, Staged *staged, size_t count,
                          Diag *diag) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++)
        if (staged[i].target)
            ok = succeeded(stage(arena, &outputs[i], &staged[i]), &outputs[i], diag);
    for (size_t i = 0; i < count; i++) {
        if (!staged[i].temporary)
            continue;
        if (ok && rename(staged[i].temporary, staged[i].target))
            ok = succeeded(errno, &outputs[i], diag);
        if (!ok)
            unlink(staged[i].temporary);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

// By name and folder, since neither file need exist yet.
static bool same_target(Arena *arena, const char *first, const char *second) {
    struct stat a, b;
    return !strcmp(path_base(first), path_base(second)) &&
           !stat(arena_printf(arena, "%s.", path_folder(arena, first)), &a) &&
           !stat(arena_printf(arena, "%s.", path_folder(arena, second)), &b) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool is_distinct(Arena *arena, const Staged *staged, size_t index, Diag *diag) {
    const char *target = staged[index].target;
    for (size_t i = 0; i < index; i++)
        if (staged[i].target && same_target(arena, staged[i].target, target))
            return diag_error(diag, NULL, "'%s' is named for two outputs", target);
    return true;
}

bool file_write_all(const Output *outputs, size_t count, Diag *diag) {
    Arena arena = {0};
    Staged *staged = arena_alloc(&arena, count * sizeof *staged);
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        if (!outputs[i].path)
            continue;
        staged[i].target = replaceable_target(&arena, outputs[i].path);
        ok = staged[i].target ? is_distinct(&arena, staged, i, diag)
                              : succeeded(write_directly(&outputs[i]), &outputs[i], diag);
    }
    ok = ok && replace_files(&arena, outputs, staged, count, diag);
    arena_free(&arena);
    return ok;
}

bool file_write(const char *path, const void *data, size_t size, Diag *diag) {
    return file_write_all(&(Output){path, data, size}, 1, diag);
}

bool file_same(const char *first, const char *second) {
    struct stat a, b;
    return first && second && !stat(first, &a) && !stat(second, &b) && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *base = path_base(path);
    const char *dot = strrchr(base, '.');
    return dot && dot != base ? dot : base + strlen(base);
}

char *path_folder(Arena *arena, const char *path) {
    return arena_string(arena, path, (size_t)(path_base(path) - path));
}
