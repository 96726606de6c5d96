#include "server/work/pool.h"

#include <stdlib.h>
#include <string.h>

#include "api/outcome.h"
#include "server/host.h"

struct solver_pool {
    task_source source;
    size_t memory;
    size_t size;
    pthread_t threads[];
};

typedef struct {
    const solver_pool *pool;
    work_task *task;
    job_spec *job; /* kept from task to task, so that a sweep is read once */
    char job_id[JOB_ID_SIZE];
} solver;

static bool report_progress(void *context, double fraction, const char *stage) {
    const solver *self = context;
    const task_source *source = &self->pool->source;
    return source->report(source->context, self->task, fraction, stage);
}

static bool load_job(solver *self, refusal *why) {
    if (self->job && strcmp(self->job_id, self->task->job_id) == 0)
        return true;
    job_destroy(self->job);
    self->job = NULL;
    memcpy(self->job_id, self->task->job_id, JOB_ID_SIZE);

    const task_source *source = &self->pool->source;
    buffer input = {0};
    if (source->read_input(source->context, self->task, &input))
        self->job = job_load(input.data, input.size, why);
    else
        refuse(why, 500, "The job could not be read back.");
    buffer_free(&input);
    return self->job;
}

static axiscat_status solve(solver *self, buffer *outcome, refusal *why) {
    if (!load_job(self, why))
        return AXISCAT_INVALID;
    if (self->task->index >= job_frequency_count(self->job)) {
        refuse(why, 500, "A task asked for a frequency that the job does not have.");
        return AXISCAT_INVALID;
    }
    axiscat_options options = {.threads = self->task->threads,
                               .memory_bytes = self->pool->memory,
                               .progress = report_progress,
                               .context = self};
    return outcome_solve(self->job, self->task->index, &options, outcome);
}

static void run_task(solver *self) {
    const task_source *source = &self->pool->source;
    buffer outcome = {0};
    refusal why = {0};
    axiscat_status status = solve(self, &outcome, &why);
    if (status == AXISCAT_OK)
        source->finish(source->context, self->task, &outcome);
    else if (status == AXISCAT_CANCELLED || !report_progress(self, 0, "failing"))
        source->put_back(source->context, self->task);
    else
        source->fail(source->context, self->task,
                     why.detail.size ? why.detail.data : "The solver ran out of memory.");
    refusal_free(&why);
    buffer_free(&outcome);
}

static void *run_solver(void *pool) {
    solver self = {.pool = pool};
    const task_source *source = &self.pool->source;
    while ((self.task = source->take(source->context)))
        run_task(&self);
    job_destroy(self.job);
    return NULL;
}

solver_pool *pool_start(task_source source, size_t size, size_t memory) {
    solver_pool *pool = malloc(sizeof *pool + size * sizeof *pool->threads);
    if (!pool)
        return NULL;
    *pool = (solver_pool){.source = source, .memory = memory};
    while (pool->size < size && start_thread(&pool->threads[pool->size], run_solver, pool))
        pool->size++;
    if (pool->size > 0)
        return pool;
    free(pool);
    return NULL;
}

void pool_join(solver_pool *pool) {
    for (size_t i = 0; pool && i < pool->size; i++)
        pthread_join(pool->threads[i], NULL);
    free(pool);
}
