/* The inside of a job, for the rest of api/. */
#ifndef API_JOB_SPEC_H
#define API_JOB_SPEC_H

#include "api/job.h"

/* Where an expanded wave stands in the job as sent. */
typedef struct {
    size_t entry; /* of `incident` */
    size_t angle; /* of that entry's `polar_deg` */
} wave_origin;

struct job_spec {
    buffer text;
    const char *name;
    axiscat_problem problem;    /* all but its frequency */
    axiscat_values frequencies; /* a single 0 if left out */
    bool has_default_outputs;

    const wave_origin *origins;
    buffer unlisted; /* pointers at which the solver has a list, but the job has none */

    axiscat_cost cost;
    buffer warnings;

    struct job_block *blocks; /* all that job_allocate gave */
    bool out_of_memory;
};

/* Zeroed, and freed with the job. NULL, and `out_of_memory` set, for want of memory. */
void *job_allocate(job_spec *job, size_t count, size_t size);

/* Points and directions asked of each solution. A double, since it may be absurd. */
double job_solution_values(const job_spec *job);

/* The same for all waves and frequencies together. */
double job_output_values(const job_spec *job);

/* Appends what a pointer into the axiscat_problem is in the job as sent. */
void job_translate_pointer(const job_spec *job, const char *pointer, buffer *out);

/* Adds a report of the solver's to a string list as "pointer: detail", unless it is there. */
void job_list_report(const job_spec *job, const char *pointer, const char *detail, buffer *list);

/* A JSON object, but for its closing brace. */
void job_write_size(const job_spec *job, buffer *out);

#endif
