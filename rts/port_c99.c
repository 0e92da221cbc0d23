/* The port that needs only the C library. A handle is a FILE.
 *
 * C cannot ask how large its stack is, nor make another: M2_C_STACK_SIZE says what there is. */
#include "m2_port.h"

#ifdef M2_PORT_C99

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#ifndef M2_C_STACK_SIZE
#define M2_C_STACK_SIZE ((size_t)1 << 20)
#endif
/* For what runs past the last check of the stack. */
#define M2_SPARE_STACK (M2_C_STACK_SIZE / 16)
#define M2_DEFAULT_HEAP ((size_t)1 << (M2_WORD_BITS == 64 ? 30 : 28))

static const char *last_failure(void) { return errno != 0 ? strerror(errno) : "unknown failure"; }

void m2_port_standard_streams(m2_settings *settings) {
#ifdef _WIN32
  for (int file = 0; file < 3; ++file) (void)_setmode(file, _O_BINARY);
#endif
  settings->input = (m2_source){m2_port_read, (m2_handle)stdin};
  settings->output = (m2_sink){m2_port_write, (m2_handle)stdout, 0};
  settings->errors = (m2_sink){m2_port_write, (m2_handle)stderr, 0};
}

const char *m2_port_open(const char *path, m2_open_mode mode, m2_handle *handle) {
  static const char *const modes[] = {"rb", "wb", "ab"};
  errno = 0;
  *handle = (m2_handle)fopen(path, modes[mode]);
  return *handle == 0 ? last_failure() : NULL;
}

/* Standard input is taken a line at a time, since the next line may wait for the answer to this. */
const char *m2_port_read(m2_handle handle, char *bytes, size_t *size, int *ended) {
  FILE *const file = (FILE *)handle;
  size_t count = 0;
  int byte = 0;
  errno = 0;
  while (count < *size && (byte != '\n' || file != stdin) && (byte = getc(file)) != EOF) {
    bytes[count++] = (char)byte;
  }
  *size = count;
  *ended = byte == EOF;
  return ferror(file) ? last_failure() : NULL;
}

const char *m2_port_write(m2_handle handle, const char *bytes, size_t size) {
  FILE *const file = (FILE *)handle;
  errno = 0;
  return fwrite(bytes, 1, size, file) == size && fflush(file) == 0 ? NULL : last_failure();
}

const char *m2_port_close(m2_handle handle) {
  errno = 0;
  return fclose((FILE *)handle) == 0 ? NULL : last_failure();
}

static int can_open(const char *path, const char *mode) {
  FILE *const file = fopen(path, mode);
  return file != NULL && fclose(file) == 0;
}

int m2_port_examine(const char *path, m2_file_facts *facts) {
  memset(facts, 0, sizeof *facts);
  facts->can_read = can_open(path, "rb");
  facts->can_write = can_open(path, "r+b");
  return facts->can_read;
}

const char *m2_port_run(const char *command, m2_handle *captured, int *status) {
  if (captured != NULL) return "this system cannot capture the output of a command";
#ifdef __wasi__
  (void)command;
  (void)status;
  return "this system has no shell";
#else
  *status = system(command);
  return NULL;
#endif
}

m2_limits m2_port_default_limits(void) {
  return (m2_limits){M2_DEFAULT_HEAP, M2_C_STACK_SIZE - M2_SPARE_STACK};
}

void *m2_port_reserve(size_t size) { return malloc(size); }

void m2_port_expect_heavy_use(void *memory, size_t size, size_t edge) {
  (void)memory;
  (void)edge;
  (void)size;
}

int m2_port_call_on_stack(size_t size, void (*body)(void *data), void *data) {
  if (size > M2_C_STACK_SIZE - M2_SPARE_STACK) return 0;
  body(data);
  return 1;
}

#endif
