/* The core's one parallel loop. No item may depend on which thread runs it or on the order of the
 * items: that is what gives the same bits for any number of threads. */
#ifndef AXISCAT_BASE_PARALLEL_H
#define AXISCAT_BASE_PARALLEL_H

#include "core/base/monitor.h"

typedef struct {
    const char *stage;
    Phase phase;
    double share; /* of the whole solve's progress */
} Stage;

/* `thread` is below the monitor's options.threads, and picks the thread's own scratch space. */
typedef void ParallelBody(void *context, size_t item, int thread);

/* Runs the items, with progress and timing. Stops early, and returns false, once the monitor
 * holds a failure or a cancellation. */
bool parallel_for(Monitor *monitor, Stage stage, size_t count, ParallelBody *body, void *context);

#endif
