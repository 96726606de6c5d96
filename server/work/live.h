/* What the two halves of the queue share: queue.c has the jobs, and handout.c their tasks. */
#ifndef SERVER_WORK_LIVE_H
#define SERVER_WORK_LIVE_H

#include <pthread.h>

#include "server/gate.h"
#include "server/work/queue.h"
#include "server/work/schedule.h"

enum { REASON_SIZE = 256 };

typedef struct {
    scheduled_job plan; /* first, so that the schedule's pointer to it is one to the whole */
    int64_t number;
    char id[JOB_ID_SIZE];

    int holders;  /* tasks that are out, and threads that have dropped the lock */
    bool retired; /* it is freed when it has no holders too */
    pthread_cond_t retirement;
    job_state verdict; /* once it is halted: the state to store */
    char reason[REASON_SIZE];

    bool solved_here;
    size_t solving_count; /* tasks that are out and have begun */
    double seconds, solving_since;
    double tasks_solved, fraction; /* `tasks_solved` has parts of tasks, and may fall */
    char stage[STAGE_SIZE];

    task_mark marks[];
} live_job;

struct job_queue {
    job_store *store;
    const daemon_settings *settings;
    fair_gate admission; /* held from before a job is stored until it is scheduled */

    pthread_mutex_t lock; /* guards all below, and every live_job */
    pthread_cond_t local_work, remote_work;
    work_schedule schedule;
    queue_figures figures;
};

/* All of these are called with the lock held. */

/* `owner` may be NULL, at the price of a longer search. */
live_job *find_live_job(job_queue *queue, const char *owner, const char *id);

void let_go(live_job *job);
void announce_work(job_queue *queue);
double solving_seconds(const live_job *job, double now);

/* The store has ended a job that the caller holds: forgets it and wakes those who wait for it. */
void retire(job_queue *queue, live_job *job);

/* Counts and logs an ending. `reason` may be NULL. */
void note_ending(job_queue *queue, const live_job *job, job_state state, const char *reason);

/* Fails or cancels a job, unless it is halted already. Drops the lock meanwhile, and the job may be
 * gone afterwards unless the caller holds it. */
store_status halt(job_queue *queue, live_job *job, job_state verdict, const char *reason);

#endif
