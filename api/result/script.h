/* How a text format is streamed. It describes one solution at a time as a script: literal text,
 * with listings set into it whose items are written only when the reader asks for more. So a format
 * reads as straight-line code, and a million values never stand in memory as text. */
#ifndef API_RESULT_SCRIPT_H
#define API_RESULT_SCRIPT_H

#include "api/result/view.h"

typedef struct listing listing;

struct listing {
    void (*write_item)(const listing *items, size_t index, buffer *out);
    size_t count;
    packed values;

    /* For formats whose items say where they are. */
    const outcome_view *view;
    const grid_view *grid;
    const buffer *row_start;
    const char *quantity;

    size_t text_offset; /* where in the text the items go */
};

typedef struct {
    buffer text;
    buffer listings;
    buffer row_start; /* the format's own, for what every item of a solution repeats */
} script;

/* Sets a listing at the present end of the text. */
void script_add(script *out, listing items);

typedef struct {
    void (*open)(const outcome_view *first, const char *name, double seconds, buffer *out);

    /* `number` counts the solutions of the whole result. */
    void (*describe)(const outcome_view *view, size_t wave, size_t number, script *out);

    void (*close)(const buffer *warnings, buffer *out); /* or NULL */
} text_format;

extern const text_format JSON_FORMAT, CSV_FORMAT;

#endif
