/* Threads that solve the tasks of a source, each one at a time. They share nothing but the source,
 * which decides how many tasks run at once and on how many cores. */
#ifndef SERVER_WORK_POOL_H
#define SERVER_WORK_POOL_H

#include "server/work/task.h"

typedef struct SolverPool SolverPool;

/* `memory` is the budget of one solve. NULL if no thread could be started. */
SolverPool *pool_start(TaskSource source, size_t size, size_t memory);

/* Returns once the source has stopped and every task has ended. Takes NULL. */
void pool_join(SolverPool *pool);

#endif
