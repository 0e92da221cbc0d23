/* The primitives for files, commands and the environment. port_bare.c has those of firmware. */
#include "m2_port.h"

#ifndef M2_PORT_BARE

#include <stdlib.h>
#include <string.h>

#include "m2_big.h"
#include "m2_errors.h"
#include "m2_input.h"
#include "m2_output.h"
#include "m2_primitives.h"

struct m2_open_file {
  m2_open_file *next;
  m2_sink sink;
  char path[];
};

/* A string for the system, which lasts until something collects. */
static m2_value pack_name(m2_ctx *ctx, m2_value *sp, m2_value string, const char *site) {
  const m2_value bytes = m2_pack(ctx, sp, string);
  if (strlen(m2_bytes_of(bytes)) + 1 != m2_size_of(bytes)) {
    m2_cannot(ctx, "use", m2_bytes_of(bytes), "a null character follows", site);
  }
  return bytes;
}

static m2_value read_handle(m2_ctx *ctx, m2_value *sp, m2_handle handle, m2_value name,
                            m2_encoding encoding) {
  const m2_source source = {m2_port_read, handle};
  return m2_read_stream(ctx, sp, source, m2_port_close, name, encoding);
}

m2_value m2_read(m2_ctx *ctx, m2_value *sp, m2_value binary, m2_value path, const char *site) {
  const m2_value name = pack_name(ctx, sp, path, site);
  m2_flush(ctx);
  m2_handle handle = 0;
  const char *const reason = m2_port_open(m2_bytes_of(name), M2_FOR_READING, &handle);
  if (reason != NULL) m2_cannot(ctx, "read", m2_bytes_of(name), reason, site);
  return read_handle(ctx, sp, handle, name, m2_encoding_of(binary));
}

m2_value m2_filemode(m2_ctx *ctx, m2_value *sp, m2_value path, const char *site) {
  m2_file_facts facts;
  if (!m2_port_examine(m2_bytes_of(pack_name(ctx, sp, path, site)), &facts)) return M2_NIL;
  const char mode[] = {facts.is_folder ? 'd' : '-', facts.can_read ? 'r' : '-',
                       facts.can_write ? 'w' : '-', facts.can_run ? 'x' : '-'};
  return m2_unpack_short(ctx, sp, mode, sizeof mode, M2_NIL);
}

m2_value m2_filestat(m2_ctx *ctx, m2_value *sp, m2_value path, const char *site) {
  m2_file_facts facts;
  if (!m2_port_examine(m2_bytes_of(pack_name(ctx, sp, path, site)), &facts)) {
    facts.inode = facts.changed = 0;
    facts.device = -1;
  }
  sp[0] = m2_make_integer(ctx, sp, facts.inode);
  sp[1] = m2_make_integer(ctx, sp + 1, facts.device);
  sp[0] = m2_construct(ctx, sp, &m2_pair_info, sp);
  sp[1] = m2_make_integer(ctx, sp + 1, facts.changed);
  return m2_construct(ctx, sp, &m2_pair_info, sp);
}

m2_value m2_getenv(m2_ctx *ctx, m2_value *sp, m2_value name, const char *site) {
  const char *const value = getenv(m2_bytes_of(pack_name(ctx, sp, name, site)));
  return value == NULL ? M2_NIL : m2_make_string(ctx, sp, value, strlen(value));
}

static int run_command(m2_ctx *ctx, m2_value *sp, m2_value command, m2_handle *captured,
                       const char *site) {
  const char *const text = m2_bytes_of(pack_name(ctx, sp, command, site));
  m2_flush(ctx);
  int status = 0;
  const char *const reason = m2_port_run(text, captured, &status);
  if (reason != NULL) m2_cannot(ctx, "run", text, reason, site);
  return status;
}

m2_value m2_system(m2_ctx *ctx, m2_value *sp, m2_value command, const char *site) {
  static const m2_text name = M2_TEXT("the output of a command");
  m2_handle captured[2] = {0, 0};
  const int status = run_command(ctx, sp, command, captured, site);
  sp[0] = read_handle(ctx, sp, captured[0], M2_OBJECT(&name), M2_UTF8);
  sp[1] = read_handle(ctx, sp + 1, captured[1], M2_OBJECT(&name), M2_UTF8);
  sp[2] = M2_INT(status);
  return m2_construct(ctx, sp, &m2_triple_info, sp);
}

m2_value m2_command(m2_ctx *ctx, m2_value *sp, m2_value command) {
  (void)run_command(ctx, sp, command, NULL, NULL);
  return M2_UNIT;
}

/* The link that leads to the open file of this name, or the null one at the end. */
static m2_open_file **find_file(m2_ctx *ctx, const char *path) {
  m2_open_file **link = &m2_state_of(ctx)->open_files;
  while (*link != NULL && strcmp((*link)->path, path) != 0) link = &(*link)->next;
  return link;
}

static void complain(m2_ctx *ctx, const char *action, const char *path, const char *reason) {
  m2_direct_output(ctx, &m2_state_of(ctx)->settings.errors, "standard error");
  m2_write_complaint(ctx, action, path, reason);
  m2_write_string(ctx, "\n");
  m2_flush(ctx);
}

/* Null, after a complaint, if the file cannot be opened. */
static m2_open_file *open_file(m2_ctx *ctx, const char *path, m2_open_mode mode) {
  m2_open_file **const link = find_file(ctx, path);
  if (*link != NULL) return *link;
  m2_flush(ctx);
  m2_sink sink = {m2_port_write, 0, 0};
  const char *const reason = m2_port_open(path, mode, &sink.handle);
  if (reason != NULL) {
    complain(ctx, "write to", path, reason);
    return NULL;
  }
  const size_t size = strlen(path) + 1;
  m2_open_file *const file = (m2_open_file *)malloc(sizeof *file + size);
  if (file == NULL) {
    (void)m2_port_close(sink.handle);
    m2_heap_exhausted(ctx);
  }
  file->next = NULL;
  file->sink = sink;
  memcpy(file->path, path, size);
  return *link = file;
}

m2_value m2_tofile(m2_ctx *ctx, m2_value *sp, m2_value binary, m2_value path, m2_value string) {
  sp[0] = string;
  const m2_open_file *const file =
      open_file(ctx, m2_bytes_of(pack_name(ctx, sp + 1, path, NULL)), M2_FOR_WRITING);
  if (file == NULL) return M2_UNIT;
  m2_direct_output(ctx, &file->sink, file->path);
  m2_write_list(ctx, sp, sp[0], m2_encoding_of(binary));
  return M2_UNIT;
}

m2_value m2_appendfile(m2_ctx *ctx, m2_value *sp, m2_value path) {
  (void)open_file(ctx, m2_bytes_of(pack_name(ctx, sp, path, NULL)), M2_FOR_APPENDING);
  return M2_UNIT;
}

static const char *close_file(m2_open_file **link) {
  m2_open_file *const file = *link;
  const char *const reason = m2_port_close(file->sink.handle);
  *link = file->next;
  free(file);
  return reason;
}

m2_value m2_closefile(m2_ctx *ctx, m2_value *sp, m2_value path) {
  const char *const name = m2_bytes_of(pack_name(ctx, sp, path, NULL));
  m2_open_file **const link = find_file(ctx, name);
  if (*link == NULL) return M2_UNIT;
  m2_direct_output(ctx, NULL, NULL);
  const char *const reason = close_file(link);
  if (reason != NULL) m2_cannot(ctx, "write to", name, reason, NULL);
  return M2_UNIT;
}

void m2_close_files(m2_ctx *ctx) {
  m2_state *const state = m2_state_of(ctx);
  state->output.sink = NULL;
  while (state->open_files != NULL) (void)close_file(&state->open_files);
}

#endif
