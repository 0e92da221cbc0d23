/* All that the runtime asks of an operating system: port_posix.c, or port_c99.c for any other.
 * A function that returns text returns null, or the reason why it failed. */
#ifndef M2_PORT_H
#define M2_PORT_H

#include "m2_context.h"

/* ---- Files. m2_port_read is an m2_reader, and m2_port_write an m2_writer. ---- */

typedef enum { M2_FOR_READING, M2_FOR_WRITING, M2_FOR_APPENDING } m2_open_mode;

void m2_port_standard_streams(m2_settings *settings);
const char *m2_port_open(const char *path, m2_open_mode mode, m2_handle *handle);
const char *m2_port_read(m2_handle handle, char *bytes, size_t *size, int *ended);
const char *m2_port_write(m2_handle handle, const char *bytes, size_t size);
const char *m2_port_close(m2_handle handle);

typedef struct {
  int is_folder, can_read, can_write, can_run;
  int64_t inode, device, changed;
} m2_file_facts;

/* False if there is no such file. */
int m2_port_examine(const char *path, m2_file_facts *facts);

/* ---- Commands ---- */

/* Runs a shell command to its end. Unless `captured` is null, the command has no input, and the two
 * handles there are opened on its output and its error output. */
const char *m2_port_run(const char *command, m2_handle *captured, int *status);

/* ---- Time, for the profiler only ---- */

/* Has `tick` called, as a signal handler, at even steps of processor time. */
void m2_port_start_ticks(void (*tick)(int signal));

/* ---- Memory ---- */

typedef struct {
  size_t heap, stack; /* In bytes. Each of the two stacks may grow to `stack`. */
} m2_limits;

m2_limits m2_port_default_limits(void);
/* Memory for the rest of the process's life, or null. It should cost nothing until it is used. */
void *m2_port_reserve(size_t size);
/* Says that a program that gets past `edge` bytes at either end of this memory will use a lot. */
#define M2_LIGHT_USE ((size_t)8 << 20)
void m2_port_expect_heavy_use(void *memory, size_t size, size_t edge);
/* Calls `body` with room for `size` bytes of C stack, or returns false if there is none. */
int m2_port_call_on_stack(size_t size, void (*body)(void *data), void *data);

#endif
