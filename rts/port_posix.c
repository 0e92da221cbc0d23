/* The port to POSIX systems. A handle is a file descriptor. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include "m2_port.h"

#ifdef M2_PORT_POSIX

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

#define M2_MEGABYTES(count) ((uint64_t)(count) << 20)
/* For what runs past the last check of the stack: reports, the collector, and GMP's temporaries. */
#define M2_SPARE_STACK ((size_t)M2_MEGABYTES(1))
#define M2_HUGE_PAGE ((size_t)M2_MEGABYTES(2))

extern char **environ;

void m2_port_standard_streams(m2_settings *settings) {
  settings->input = (m2_source){m2_port_read, STDIN_FILENO};
  settings->output = (m2_sink){m2_port_write, STDOUT_FILENO, isatty(STDOUT_FILENO)};
  settings->errors = (m2_sink){m2_port_write, STDERR_FILENO, 0};
}

/* A file that a program has stopped reading stays open, so descriptors can run short. */
static int allow_more_files(void) {
  struct rlimit files;
  if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= files.rlim_max) return 0;
  files.rlim_cur = files.rlim_cur < files.rlim_max / 2 ? 2 * files.rlim_cur + 1 : files.rlim_max;
  return setrlimit(RLIMIT_NOFILE, &files) == 0;
}

const char *m2_port_open(const char *path, m2_open_mode mode, m2_handle *handle) {
  static const int flags[] = {O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC,
                              O_WRONLY | O_CREAT | O_APPEND};
  int file;
  do {
    file = open(path, flags[mode] | O_CLOEXEC, 0666);
  } while (file < 0 && (errno == EINTR || (errno == EMFILE && allow_more_files())));
  *handle = (m2_handle)file;
  return file < 0 ? strerror(errno) : NULL;
}

/* Whether a failed transfer is worth another try. Waits if the stream was left non-blocking. */
static int can_retry(int file, short event) {
  struct pollfd wanted = {file, event, 0};
  return errno == EINTR || (errno == EAGAIN && (poll(&wanted, 1, -1) >= 0 || errno == EINTR));
}

static int is_at_end(int file) {
  struct stat status;
  return fstat(file, &status) == 0 && S_ISREG(status.st_mode) &&
         lseek(file, 0, SEEK_CUR) == status.st_size;
}

const char *m2_port_read(m2_handle handle, char *bytes, size_t *size, int *ended) {
  ssize_t count;
  while ((count = read((int)handle, bytes, *size)) < 0) {
    if (!can_retry((int)handle, POLLIN)) return strerror(errno);
  }
  /* Seeing the end early closes a short file even if the program never reads that far. */
  *ended = count == 0 || ((size_t)count < *size && is_at_end((int)handle));
  *size = (size_t)count;
  return NULL;
}

const char *m2_port_write(m2_handle handle, const char *bytes, size_t size) {
  while (size > 0) {
    const ssize_t count = write((int)handle, bytes, size);
    if (count >= 0) {
      bytes += count;
      size -= (size_t)count;
    } else if (!can_retry((int)handle, POLLOUT)) {
      return strerror(errno);
    }
  }
  return NULL;
}

const char *m2_port_close(m2_handle handle) {
  return close((int)handle) == 0 || errno == EINTR ? NULL : strerror(errno);
}

int m2_port_examine(const char *path, m2_file_facts *facts) {
  struct stat status;
  if (stat(path, &status) != 0) return 0;
  const int shift = status.st_uid == geteuid() ? 6 : status.st_gid == getegid() ? 3 : 0;
  facts->is_folder = S_ISDIR(status.st_mode);
  facts->can_read = (status.st_mode >> shift & S_IROTH) != 0;
  facts->can_write = (status.st_mode >> shift & S_IWOTH) != 0;
  facts->can_run = (status.st_mode >> shift & S_IXOTH) != 0;
  facts->inode = (int64_t)status.st_ino;
  facts->device = (int64_t)status.st_dev;
  facts->changed = (int64_t)status.st_mtime;
  return 1;
}

/* Unlike a pipe, a file cannot block the command, whichever result the program needs first. */
static int open_nameless_file(void) {
  FILE *const stream = tmpfile();
  if (stream == NULL) return -1;
  const int file = fcntl(fileno(stream), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  (void)fclose(stream);
  return file;
}

/* Returns 0 or an errno. */
static int run_shell(const char *command, const int *outputs, int *status) {
  char *arguments[] = {"sh", "-c", (char *)command, NULL};
  posix_spawn_file_actions_t actions;
  int fault = posix_spawn_file_actions_init(&actions);
  if (fault != 0) return fault;
  if (outputs != NULL) {
    fault = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (int i = 0; i < 2 && fault == 0; ++i) {
      fault = posix_spawn_file_actions_adddup2(&actions, outputs[i], STDOUT_FILENO + i);
    }
  }
  pid_t child = 0;
  if (fault == 0) fault = posix_spawn(&child, "/bin/sh", &actions, NULL, arguments, environ);
  (void)posix_spawn_file_actions_destroy(&actions);
  int ending = 0;
  while (fault == 0 && waitpid(child, &ending, 0) < 0) fault = errno == EINTR ? 0 : errno;
  *status = WIFSIGNALED(ending) ? 128 + WTERMSIG(ending) : WEXITSTATUS(ending);
  return fault;
}

const char *m2_port_run(const char *command, m2_handle *captured, int *status) {
  int fault;
  if (captured == NULL) {
    fault = run_shell(command, NULL, status);
  } else {
    const int outputs[] = {open_nameless_file(), open_nameless_file()};
    fault = outputs[0] < 0 || outputs[1] < 0 ? errno : run_shell(command, outputs, status);
    for (int i = 0; i < 2; ++i) {
      captured[i] = (m2_handle)outputs[i];
      if (fault == 0) (void)lseek(outputs[i], 0, SEEK_SET);
      if (fault != 0 && outputs[i] >= 0) (void)close(outputs[i]);
    }
  }
  return fault == 0 ? NULL : strerror(fault);
}

void m2_port_start_ticks(void (*tick)(int signal)) {
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_handler = tick;
  action.sa_flags = SA_RESTART;
  const struct itimerval every_millisecond = {{0, 1000}, {0, 1000}};
  if (sigaction(SIGPROF, &action, NULL) == 0)
    (void)setitimer(ITIMER_PROF, &every_millisecond, NULL);
}

static uint64_t lower_to_limit(uint64_t bytes, int resource) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return bytes;
  return limit.rlim_cur < bytes ? limit.rlim_cur : bytes;
}

/* A container on Linux has less memory than the machine that it sees. */
static uint64_t lower_to_container(uint64_t bytes) {
  char text[24] = "";
  const int file = open("/sys/fs/cgroup/memory.max", O_RDONLY | O_CLOEXEC);
  if (file < 0) return bytes;
  const uint64_t limit = read(file, text, sizeof text - 1) > 0 ? strtoull(text, NULL, 10) : 0;
  (void)close(file);
  return limit != 0 && limit < bytes ? limit : bytes;
}

/* A runaway program should meet its own limit, and say so, before the system kills it. */
m2_limits m2_port_default_limits(void) {
  const long pages = sysconf(_SC_PHYS_PAGES);
  uint64_t memory =
      pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : M2_MEGABYTES(1024);
  if (M2_WORD_BITS == 32 && memory > M2_MEGABYTES(2048)) memory = M2_MEGABYTES(2048);
  memory = lower_to_limit(lower_to_limit(lower_to_container(memory), RLIMIT_AS), RLIMIT_DATA);
  const uint64_t stack = memory / 8 < M2_MEGABYTES(4096) ? memory / 8 : M2_MEGABYTES(4096);
  return (m2_limits){(size_t)(memory / 2), (size_t)stack};
}

void *m2_port_reserve(size_t size) {
  void *const memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

/* Huge pages save most of the cost of touching memory for the first time. */
void m2_port_expect_heavy_use(void *memory, size_t size, size_t edge) {
#ifdef MADV_HUGEPAGE
  if (size < 2 * (edge + M2_HUGE_PAGE)) return;
  char *const start = (char *)memory + edge;
  const size_t skipped = (0 - (uintptr_t)start) % M2_HUGE_PAGE;
  const size_t pages = (size - 2 * edge - skipped) / M2_HUGE_PAGE;
  (void)madvise(start + skipped, pages * M2_HUGE_PAGE, MADV_HUGEPAGE);
#else
  (void)memory;
  (void)size;
  (void)edge;
#endif
}

typedef struct {
  void (*body)(void *data);
  void *data;
} call;

static void *make_call(void *data) {
  const call *const wanted = (const call *)data;
  wanted->body(wanted->data);
  return NULL;
}

/* A thread is the one portable way to choose a stack. */
int m2_port_call_on_stack(size_t size, void (*body)(void *data), void *data) {
  if (size > SIZE_MAX / 2) return 0;
  const size_t total = (size / M2_SPARE_STACK + 2) * M2_SPARE_STACK;
  void *const stack = m2_port_reserve(total);
  if (stack == NULL) return 0;
  m2_port_expect_heavy_use(stack, total, M2_LIGHT_USE);
  (void)mprotect(stack, 1, PROT_NONE);

  call wanted = {body, data};
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) != 0) return 0;
  const int started = pthread_attr_setstack(&attributes, stack, total) == 0 &&
                      pthread_create(&thread, &attributes, make_call, &wanted) == 0;
  (void)pthread_attr_destroy(&attributes);
  return started && pthread_join(thread, NULL) == 0;
}

#endif
