/* The parts of a running daemon, as its routes see them. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "server/cluster/front.h"
#include "server/http/tokens.h"
#include "server/settings.h"
#include "server/store/store.h"
#include "server/work/queue.h"

typedef struct {
    const daemon_settings *settings;
    token_list *tokens; /* NULL: everyone is one user */
    job_store *store;
    job_queue *queue;
    cluster_front *front; /* NULL without a cluster */
} daemon_service;

#endif
