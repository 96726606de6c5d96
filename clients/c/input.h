/* What the client reads on the user's side. Each function complains when it fails. */
#ifndef CLIENTS_C_INPUT_H
#define CLIENTS_C_INPUT_H

#include "api/buffer.h"
#include "clients/c/options.h"

typedef struct {
    const char *name; /* for messages */
    buffer bytes;     /* as they are on disk; the server decodes them */
} input_file;

/* "-" is standard input. The caller frees `out->bytes` either way. */
exit_code read_input(const char *path, input_file *out);

/* Leaves `token` empty if the user has none. */
exit_code read_token(const options *given, buffer *token);

/* Whether it is one word of printable ASCII, and so fit for a header. */
bool is_plain_word(const char *text);

#endif
