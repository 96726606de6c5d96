/* The connection to NATS, and the work queue on it. Once it is made, the library keeps the
 * connection up, and any thread may use it. */
#ifndef SERVER_CLUSTER_BROKER_H
#define SERVER_CLUSTER_BROKER_H

#include "server/cluster/protocol.h"
#include "server/settings.h"

enum { SUBJECT_SIZE = 256 };

/* Start from zero, with the settings filled in. */
typedef struct {
    const ClusterSettings *settings;
    natsConnection *connection;
    jsCtx *jetstream;
    natsStatus last_complaint;
} NatsBroker;

typedef enum {
    BROKER_UP,
    BROKER_AWAY,   /* for now */
    BROKER_REFUSED /* the address, credentials or certificates are wrong; the log says which */
} BrokerState;

/* Connects if it never has. For one thread only. */
BrokerState broker_check(NatsBroker *broker);

void broker_close(NatsBroker *broker);

/* The most bytes that one message may carry after its fields. */
size_t broker_chunk_size(const NatsBroker *broker);

/* ---- Request and reply. `subject` comes after the cluster's name. ---- */

/* False if no reply came in time. */
bool broker_ask(const NatsBroker *broker, const char *subject, const ClusterMessage *request,
                double seconds, ClusterMessage *reply);

/* NULL if it failed. */
natsSubscription *broker_listen(const NatsBroker *broker, const char *subject);

void broker_answer(const NatsBroker *broker, const ClusterMessage *request,
                   const ClusterMessage *reply);

/* ---- The work queue ---- */

/* Makes it, or brings its settings up to date. For the thread of broker_check. */
bool broker_prepare_queue(NatsBroker *broker);

bool broker_publish(const NatsBroker *broker, const WorkTask *task);

typedef struct {
    char subject[SUBJECT_SIZE];
} TaskReceipt;

/* Waits about a second for a task. */
bool broker_pull(const NatsBroker *broker, WorkTask *task, TaskReceipt *receipt);

typedef enum { RECEIPT_DONE, RECEIPT_WORKING, RECEIPT_RETURNED } ReceiptNews;

void broker_tell(const NatsBroker *broker, const TaskReceipt *receipt, ReceiptNews news);

#endif
