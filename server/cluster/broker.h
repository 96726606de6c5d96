/* The connection to NATS, and the work queue on it. Once it is made, the library keeps the
 * connection up, and any thread may use it. */
#ifndef SERVER_CLUSTER_BROKER_H
#define SERVER_CLUSTER_BROKER_H

#include "server/cluster/protocol.h"
#include "server/settings.h"

enum { SUBJECT_SIZE = 256 };

/* Start from zero, with the settings filled in. */
typedef struct {
    const cluster_settings *settings;
    natsConnection *connection;
    jsCtx *jetstream;
    natsStatus last_complaint;
} nats_broker;

typedef enum {
    BROKER_UP,
    BROKER_AWAY,   /* for now */
    BROKER_REFUSED /* the address, credentials or certificates are wrong; the log says which */
} broker_state;

/* Connects if it never has. For one thread only. */
broker_state broker_check(nats_broker *broker);

void broker_close(nats_broker *broker);

/* The most bytes that one message may carry after its fields. */
size_t broker_chunk_size(const nats_broker *broker);

/* ---- Request and reply. `subject` comes after the cluster's name. ---- */

/* False if no reply came in time. */
bool broker_ask(const nats_broker *broker, const char *subject, const cluster_message *request,
                double seconds, cluster_message *reply);

/* NULL if it failed. */
natsSubscription *broker_listen(const nats_broker *broker, const char *subject);

void broker_answer(const nats_broker *broker, const cluster_message *request,
                   const cluster_message *reply);

/* ---- The work queue ---- */

/* Makes it, or brings its settings up to date. For the thread of broker_check. */
bool broker_prepare_queue(nats_broker *broker);

bool broker_publish(const nats_broker *broker, const work_task *task);

typedef struct {
    char subject[SUBJECT_SIZE];
} task_receipt;

/* Waits about a second for a task. */
bool broker_pull(const nats_broker *broker, work_task *task, task_receipt *receipt);

typedef enum { RECEIPT_DONE, RECEIPT_WORKING, RECEIPT_RETURNED } receipt_news;

void broker_tell(const nats_broker *broker, const task_receipt *receipt, receipt_news news);

#endif
