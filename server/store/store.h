/* Jobs and their outcomes, in one SQLite file. Every function may be called from any thread.
 *
 * The store has the last word on a job's state: each change is a transaction that takes effect only
 * while the job is unfinished, so of two threads that race to end a job exactly one succeeds. What
 * is committed survives the death of the process, and after store_sync that of the machine. Reads
 * never wait for writes, and no write holds up the others for longer than one chunk takes. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include "api/buffer.h"
#include "api/outcome.h"
#include "server/record.h"

typedef struct job_store job_store;

typedef enum {
    STORE_OK,
    STORE_MISSING, /* no such job, or for a change, no such unfinished job */
    STORE_FULL,
    STORE_BROKEN /* the log says how */
} store_status;

/* A job that was being solved in the daemon at this many crashes is not tried again. */
enum { CRASH_LIMIT = 3 };

/* Takes the folder for this process alone, and puts interrupted jobs back in the queue. `max_bytes`
 * may be 0 for no limit. Logs why it failed. */
job_store *store_open(const char *folder, size_t max_bytes);

/* Notes that the process is ending by choice, so that running jobs are not blamed for it. */
void store_note_stop(job_store *store);

/* Takes NULL. */
void store_close(job_store *store);

store_status store_sync(job_store *store);

size_t store_size(job_store *store);

/* ---- Jobs. End a record that was found with record_free. ---- */

/* Fills in the record's number. `key` is its idempotency key, or NULL. */
store_status store_add(job_store *store, job_record *record, const char *key, const buffer *input);

store_status store_find(job_store *store, const char *owner, const char *id, job_record *record);
store_status store_find_by_key(job_store *store, const char *owner, const char *key,
                               job_record *record);
store_status store_read_input(job_store *store, int64_t job, buffer *out);

/* The record lasts only for the call. Return false to stop. */
typedef bool record_visitor(void *context, const job_record *record);

/* Newest first, from below the number `before`. JOB_STATE_COUNT stands for any state. */
store_status store_list(job_store *store, const char *owner, job_state state, int64_t before,
                        record_visitor *visit, void *context);

/* Oldest first, of every owner. */
store_status store_list_unfinished(job_store *store, record_visitor *visit, void *context);

/* `here` says that it is solved in this process, so that a crash may be its doing. */
store_status store_start(job_store *store, int64_t job, bool here);

/* Fails or cancels. `error` may be NULL. */
store_status store_end(job_store *store, int64_t job, job_state state, const char *error);

store_status store_delete(job_store *store, int64_t job);

/* Deletes some of the jobs that ended before a time. True if there may be more. */
bool store_expire(job_store *store, int64_t before);

/* Gives back some of the space of deleted and abandoned outcomes. True if there may be more. */
bool store_empty_trash(job_store *store);

/* ---- Outcomes ---- */

typedef struct {
    int64_t job;
    size_t task;
    const buffer *bytes;
    outcome_summary summary;
    double job_seconds;
} finished_task;

/* With its last outcome a job ends, in the same transaction. `state` is the job's afterwards. */
store_status store_save_outcome(job_store *store, const finished_task *task, job_state *state);

store_status store_read_outcome(job_store *store, int64_t job, size_t task, buffer *out);

store_status store_list_outcomes(job_store *store, int64_t job,
                                 void (*visit)(void *context, size_t task), void *context);

#endif
