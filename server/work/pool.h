/* Threads that solve the tasks of a source, each one at a time. They share nothing but the source,
 * which decides how many tasks run at once and on how many cores. */
#ifndef SERVER_WORK_POOL_H
#define SERVER_WORK_POOL_H

#include "server/work/task.h"

typedef struct solver_pool solver_pool;

/* `memory` is the budget of one solve. NULL if no thread could be started. */
solver_pool *pool_start(task_source source, size_t size, size_t memory);

/* Returns once the source has stopped and every task has ended. Takes NULL. */
void pool_join(solver_pool *pool);

#endif
