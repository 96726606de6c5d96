/* A job: from the bytes that a user sent to one axiscat_problem for each frequency. Once read it
 * never changes, so threads may share it. */
#ifndef API_JOB_H
#define API_JOB_H

#include "api/buffer.h"
#include "api/refusal.h"
#include "axiscat.h"

typedef struct job_spec job_spec;

typedef struct {
    size_t nesting;       /* depth of JSON arrays and objects */
    size_t vertices;      /* of all profiles together; an arc, formula or shorthand counts two */
    size_t frequencies;   /* of a sweep */
    size_t waves;         /* of one frequency, with lists of angles spread out */
    size_t output_values; /* points and directions, times waves, times frequencies */
    size_t memory_bytes;  /* the budget of one solve */
} job_limits;

extern const job_limits JOB_DEFAULT_LIMITS;

/* Reads and checks a new job. Returns NULL after filling `why`: 400 if it is not JSON, 422 if it is
 * wrong or beyond the limits, 503 for want of memory. */
job_spec *job_read(const char *bytes, size_t size, const job_limits *limits, refusal *why);

/* Reads a job that job_read once accepted, from the store or the cluster. It skips the limits and
 * the solver's checks, and so is quick. */
job_spec *job_load(const char *bytes, size_t size, refusal *why);

/* Takes NULL. */
void job_destroy(job_spec *job);

/* Valid UTF-8, or NULL if it has none. */
const char *job_name(const job_spec *job);

/* The job as it was sent, but in UTF-8 and without a byte-order mark. */
const char *job_text(const job_spec *job);

/* At least 1: a job that gives wavenumbers counts as one frequency. */
size_t job_frequency_count(const job_spec *job);

/* Points into the job. */
axiscat_problem job_problem(const job_spec *job, size_t frequency_index);

/* What one frequency is expected to take under a budget (0: the default), for admission and for
 * weighting progress. Its memory includes the encoded outcome and never exceeds the budget. All
 * zero if that frequency will fail at once. It costs one axiscat_check. */
axiscat_cost job_frequency_cost(const job_spec *job, size_t frequency_index, size_t memory_bytes);

/* For a job from job_read: `seconds` for the whole sweep on one core, and the other fields for its
 * dearest frequency that fits the budget. */
axiscat_cost job_cost(const job_spec *job);

/* For a job from job_read: its warnings, as a JSON array of strings. */
void job_write_warnings(const job_spec *job, buffer *out);

/* For a job from job_read: the reply of POST /v1/estimate. */
void job_write_estimate(const job_spec *job, buffer *out);

#endif
