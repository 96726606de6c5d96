/* Finds places in the text of a job, which is UTF-8. */
#ifndef CLIENTS_C_LOCATE_H
#define CLIENTS_C_LOCATE_H

#include <stddef.h>

/* Where a JSON pointer leads: to the key of a member, or the start of an item. If the field is
 * missing, to the nearest field that would hold it. */
const char *locate_pointer(const char *text, const char *pointer);

/* Lines and columns count from 1, and columns in characters. Past the end gives the end. */
const char *locate_line_column(const char *text, size_t line, size_t column);

/* Prints "file:line:column: message", then the line with a caret under `place`. */
void print_at(const char *file, const char *text, const char *place, const char *message);

#endif
