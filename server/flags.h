/* The table of flags, and how their values are written. */
#ifndef SERVER_FLAGS_H
#define SERVER_FLAGS_H

#include "server/settings.h"

typedef enum { FLAG_SWITCH, FLAG_TEXT, FLAG_LIST, FLAG_COUNT, FLAG_BYTES, FLAG_TIME } flag_kind;

typedef struct {
    const char *name, *placeholder;
    flag_kind kind;
    size_t offset;     /* of its field in daemon_settings */
    unsigned commands; /* that take it */
    const char *help;
    double least, most; /* of a number; no `most` is no bound */
} flag_spec;

/* Ends with a flag that has no name. */
extern const flag_spec FLAGS[];

/* What holds where neither a flag nor a variable is given, but for what depends on the machine. */
daemon_settings default_settings(void);

/* A list grows, and the rest are replaced. On false, `complaint` says what it takes. */
bool flag_assign(const flag_spec *flag, const char *text, daemon_settings *settings,
                 buffer *complaint);

/* As a user would type it; nothing for what is off or left out. */
void flag_write_value(const flag_spec *flag, const daemon_settings *settings, buffer *out);

#endif
