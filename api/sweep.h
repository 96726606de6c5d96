/* Runs a whole job in this process. Frequencies run side by side as far as threads and memory
 * allow, and spare threads work inside the solves. The outcomes are the same bytes either way. */
#ifndef API_SWEEP_H
#define API_SWEEP_H

#include "api/job.h"
#include "api/result.h"
#include "axiscat.h"

typedef struct sweep sweep;

/* `options` gives the threads and the budget of the whole sweep, and may give `progress`, which
 * hears of the whole too. Returns AXISCAT_OK, and then the caller owns `*finished`, or
 * AXISCAT_CANCELLED or AXISCAT_NO_MEMORY. */
axiscat_status sweep_run(const job_spec *job, const axiscat_options *options, sweep **finished);

/* The reason if every frequency failed, otherwise NULL. */
const char *sweep_failure(const sweep *finished);

/* Points into the sweep. */
result_source sweep_result(sweep *finished);

/* Takes NULL. */
void sweep_destroy(sweep *finished);

#endif
