/* Linked into a copy of the program, in front of fopen and rename. The first three variables name
 * the end of the path of a file that is being created:
 *
 *   FAULT_FULL    the disk is full when it is written
 *   FAULT_CRASH   the process dies
 *   FAULT_STALL   the process creates the link FAULT_STALLED, and waits until that is removed
 *   FAULT_KILL    a number: the whole process group is killed at that renaming of an output */
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names. */
FILE *__real_fopen64(const char *path, const char *mode);
FILE *__wrap_fopen64(const char *path, const char *mode);
int __real_rename(const char *from, const char *to);
int __wrap_rename(const char *from, const char *to);

static bool is_chosen(const char *variable, const char *path)
{
    const char *end = getenv(variable);
    return end && strlen(end) <= strlen(path) &&
           strcmp(path + strlen(path) - strlen(end), end) == 0;
}

static void stall(void)
{
    const char *sign = getenv("FAULT_STALLED");
    /* A link takes no descriptor, which a test that counts the open files could catch open. */
    if (!sign || symlink(".", sign) != 0) {
        abort();
    }
    while (access(sign, F_OK) == 0) {
        (void)nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    }
}

FILE *__wrap_fopen64(const char *path, const char *mode)
{
    FILE *stream = __real_fopen64(path, mode);
    if (!stream || *mode != 'w') {
        return stream;
    }
    if (is_chosen("FAULT_FULL", path)) {
        int full = open("/dev/full", O_WRONLY);
        if (full < 0 || dup2(full, fileno(stream)) < 0 || close(full) != 0) {
            abort();
        }
    }
    if (is_chosen("FAULT_CRASH", path)) {
        (void)raise(SIGUSR1); /* ends the process like a crash, without a core or a report */
    }
    if (is_chosen("FAULT_STALL", path)) {
        stall();
    }
    return stream;
}

int __wrap_rename(const char *from, const char *to)
{
    static _Atomic long renamings;
    const char *fatal = getenv("FAULT_KILL");
    if (fatal && strstr(from, ".grainfit-staging") && ++renamings == strtol(fatal, NULL, 10)) {
        (void)kill(0, SIGKILL);
    }
    return __real_rename(from, to);
}
/* NOLINTEND(bugprone-reserved-identifier) */
