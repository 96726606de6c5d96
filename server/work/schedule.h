/* Whose turn it is. Plain data and arithmetic: the queue does the locking and the storing.
 *
 * The next task goes to the user who has the fewest out, and among equals to the one served longest
 * ago. Of that user's jobs only the oldest few are in play, as many as can run at once, and the one
 * with the fewest tasks out goes first. If the chosen task must wait for a worker or for memory,
 * nothing overtakes it, so small jobs cannot starve a large one.
 *
 * A job that crashes the daemon casts suspicion on all that ran beside it. So suspects take their
 * last chance one at a time, and the innocent do not fail with it. */
#ifndef SERVER_WORK_SCHEDULE_H
#define SERVER_WORK_SCHEDULE_H

#include "server/record.h"

typedef enum { TASK_PENDING, TASK_OUT, TASK_DONE } task_state;

typedef struct {
    uint8_t state : 2;  /* a task_state */
    uint8_t losses : 6; /* workers that died on it */
} task_mark;

typedef struct scheduled_job {
    struct scheduled_job *next;
    struct scheduled_user *user;
    size_t task_count, task_memory;
    task_mark *tasks;
    size_t pending_count, first_pending; /* none below `first_pending` is pending */
    size_t out_count, local_count;       /* local tasks are out too */
    bool halted;                         /* it gives no more tasks */
    bool started;
    bool suspect; /* one more crash while it is solved here will fail it */
} scheduled_job;

typedef struct scheduled_user {
    struct scheduled_user *next;
    char name[USER_NAME_SIZE];
    scheduled_job *first, *last;
    size_t job_count, waiting_count; /* waiting jobs are those not started */
    size_t out_count;
    uint64_t last_turn;
} scheduled_user;

/* Start from zero, with the capacities filled in. */
typedef struct {
    size_t workers, threads, memory; /* capacities of this process */
    size_t remote_slots;             /* tasks that the cluster can solve at once */
    size_t busy_workers, busy_threads, busy_memory;
    const scheduled_job *on_trial; /* the one suspect that may be solved here */
    scheduled_user *users;
    uint64_t turn;
} work_schedule;

/* One task that is out. A remote one has no threads. */
typedef struct {
    scheduled_job *job;
    size_t index, threads;
} assignment;

/* NULL if there is none and `create` is false, or for want of memory. */
scheduled_user *schedule_user(work_schedule *schedule, const char *name, bool create);

/* Frees the users. Jobs belong to the caller. */
void schedule_free(work_schedule *schedule);

void schedule_add(scheduled_user *user, scheduled_job *job);
void schedule_start(scheduled_job *job);

/* Its tasks that are out must still come back. */
void schedule_remove(work_schedule *schedule, scheduled_job *job);

/* These two are false if nothing can start now. */
bool schedule_next_local(work_schedule *schedule, assignment *next);
bool schedule_next_remote(work_schedule *schedule, assignment *next);

/* Hands out one pending task, out of turn. */
assignment schedule_assign_remote(work_schedule *schedule, scheduled_job *job, size_t index);

/* A task that is not done is pending again. */
void schedule_return(work_schedule *schedule, const assignment *task, bool done);

/* For a job that has not started: 1 if it is likely to start next, and so on. */
size_t schedule_position(const work_schedule *schedule, const scheduled_job *job);

#endif
