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

typedef struct ClusterLedger ClusterLedger;

/* NULL for want of memory. */
ClusterLedger *ledger_open(JobQueue *queue, double lease_seconds);

/* Gives every task back to the queue. Takes NULL. */
void ledger_close(ClusterLedger *ledger);

ClusterFigures ledger_measure(ClusterLedger *ledger);

/* Takes back the tasks of silent workers, and offers that no one took. While the broker is away no
 * one can be heard, so pass `heard` false, which starts their time afresh. */
void ledger_tend(ClusterLedger *ledger, bool heard);

/* Waits until some worker has room and it is some task's turn. False at the deadline. */
bool ledger_offer(ClusterLedger *ledger, double deadline, WorkTask *task);

/* For an offer that could not be published. */
void ledger_withdraw(ClusterLedger *ledger, const WorkTask *task);

/* ---- What workers say ---- */

/* With no slots it is leaving, and its tasks go back to the queue. */
void ledger_note_worker(ClusterLedger *ledger, const char *worker, const char *host, size_t slots);

typedef struct {
    const char *worker;
    WorkTask task;
} TaskClaim;

/* `stage` may be NULL. */
TaskVerdict ledger_report(ClusterLedger *ledger, const TaskClaim *claim, double fraction,
                          const char *stage);

TaskVerdict ledger_read_input(ClusterLedger *ledger, const TaskClaim *claim, Buffer *out);

/* A chunk of an outcome of `size` bytes. It is used if it starts at `*offset` bytes received, and
 * either way `*offset` becomes the number received. With the last chunk the outcome is stored. */
TaskVerdict ledger_receive(ClusterLedger *ledger, const TaskClaim *claim,
                           const ClusterMessage *chunk, size_t size, size_t *offset);

TaskVerdict ledger_fail(ClusterLedger *ledger, const TaskClaim *claim, const char *reason);

#endif
