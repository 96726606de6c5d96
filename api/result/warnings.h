/* The warnings of a whole result: each said once, and not without end in a long sweep. */
#ifndef API_RESULT_WARNINGS_H
#define API_RESULT_WARNINGS_H

#include "api/result/view.h"

typedef struct {
    buffer list; /* a string list */
    size_t count, left_out;
} result_warnings;

/* Why a solution did not converge, or NULL. */
const char *solution_warning(const outcome_view *view, size_t wave);

void result_warnings_gather(result_warnings *warnings, const outcome_view *view);

/* Completes the list after the last outcome. */
void result_warnings_finish(result_warnings *warnings);

#endif
