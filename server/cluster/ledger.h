/* The daemon's book of its workers and of the tasks that are out in the cluster. It knows nothing
 * of the broker, and every function may be called from any thread.
 *
 * A task is offered when it is published, and held once a worker speaks of it. Whatever a worker
 * says of a task is also a claim to it, which is how a restarted daemon learns what is under way.
 */
#ifndef SERVER_CLUSTER_LEDGER_H
#define SERVER_CLUSTER_LEDGER_H

#include "server/cluster/front.h"
#include "server/cluster/protocol.h"

/* A frequency on which this many workers have died is given up. */
enum { LOSS_LIMIT = 3 };

typedef struct cluster_ledger cluster_ledger;

/* NULL for want of memory. */
cluster_ledger *ledger_open(job_queue *queue, double lease_seconds);

/* Gives every task back to the queue. Takes NULL. */
void ledger_close(cluster_ledger *ledger);

cluster_figures ledger_measure(cluster_ledger *ledger);

/* Takes back the tasks of silent workers, and offers that no one took. While the broker is away no
 * one can be heard, so pass `heard` false, which starts their time afresh. */
void ledger_tend(cluster_ledger *ledger, bool heard);

/* Waits until some worker has room and it is some task's turn. False at the deadline. */
bool ledger_offer(cluster_ledger *ledger, double deadline, work_task *task);

/* For an offer that could not be published. */
void ledger_withdraw(cluster_ledger *ledger, const work_task *task);

/* ---- What workers say ---- */

/* With no slots it is leaving, and its tasks go back to the queue. */
void ledger_note_worker(cluster_ledger *ledger, const char *worker, const char *host, size_t slots);

typedef struct {
    const char *worker;
    work_task task;
} task_claim;

/* `stage` may be NULL. */
task_verdict ledger_report(cluster_ledger *ledger, const task_claim *claim, double fraction,
                           const char *stage);

task_verdict ledger_read_input(cluster_ledger *ledger, const task_claim *claim, buffer *out);

/* A chunk of an outcome of `size` bytes. It is used if it starts at `*offset` bytes received, and
 * either way `*offset` becomes the number received. With the last chunk the outcome is stored. */
task_verdict ledger_receive(cluster_ledger *ledger, const task_claim *claim,
                            const cluster_message *chunk, size_t size, size_t *offset);

task_verdict ledger_fail(cluster_ledger *ledger, const task_claim *claim, const char *reason);

#endif
