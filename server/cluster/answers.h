/* The daemon's replies to the requests of protocol.h. */
#ifndef SERVER_CLUSTER_ANSWERS_H
#define SERVER_CLUSTER_ANSWERS_H

#include "server/cluster/broker.h"
#include "server/cluster/ledger.h"

/* For one thread. Start from zero, with the first three filled in, and end with desk_free. */
typedef struct {
    const nats_broker *broker;
    cluster_ledger *ledger;
    double settled_at; /* until then new claims wait, while workers say what they have already */
    buffer input;      /* of the job that is being sent in chunks */
    char input_job[JOB_ID_SIZE];
} answering_desk;

void desk_answer(answering_desk *desk, const cluster_message *request);
void desk_free(answering_desk *desk);

#endif
