/* Buffered output. A failed write is a run-time error. */
#ifndef M2_OUTPUT_H
#define M2_OUTPUT_H

#include "m2_state.h"
#include "m2_utf8.h"

/* Sends what follows to `sink`, which errors call `name`. */
void m2_direct_output(m2_ctx *ctx, const m2_sink *sink, const char *name);
void m2_flush(m2_ctx *ctx);

void m2_write_string(m2_ctx *ctx, const char *string);
/* Evaluates a list of characters as it goes, and keeps none of them alive. */
void m2_write_list(m2_ctx *ctx, m2_value *sp, m2_value list, m2_encoding encoding);

#endif
