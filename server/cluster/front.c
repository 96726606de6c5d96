#include "server/cluster/front.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "server/clock.h"
#include "server/cluster/answers.h"
#include "server/host.h"
#include "server/log.h"

enum { LISTENER_COUNT = 2 };
static const char *const SUBJECTS[LISTENER_COUNT] = {CONTROL_SUBJECT, DATA_SUBJECT};
static const double ROUND_SECONDS = 0.1, SETTLING_SECONDS = 4 * BEAT_SECONDS;

typedef struct {
    cluster_front *front;
    natsSubscription *subscription;
    pthread_t thread;
    bool running;
} subject_listener;

struct cluster_front {
    nats_broker broker;
    cluster_ledger *ledger;
    bool resuming; /* workers may have tasks from before a restart */
    double settled_at;
    subject_listener listeners[LISTENER_COUNT];
    bool joined, rival_seen;
    pthread_t publisher;
    bool publishing;
    atomic_bool ready, stopping;
};

static void *run_listener(void *context) {
    const subject_listener *listener = context;
    cluster_front *front = listener->front;
    answering_desk desk = {
        .broker = &front->broker, .ledger = front->ledger, .settled_at = front->settled_at};
    while (!front->stopping) {
        natsMsg *received = NULL;
        natsStatus status = natsSubscription_NextMsg(&received, listener->subscription,
                                                     (int64_t)(1000 * ROUND_SECONDS));
        if (status == NATS_OK) {
            cluster_message request = message_read(received);
            desk_answer(&desk, &request);
            message_free(&request);
        } else if (status != NATS_TIMEOUT) {
            sleep_seconds(ROUND_SECONDS);
        }
    }
    desk_free(&desk);
    return NULL;
}

/* Two daemons would each tell workers to drop the other's tasks. */
static bool has_rival(cluster_front *front) {
    cluster_message probe = {.fields = cJSON_CreateObject()}, reply;
    bool answered = broker_ask(&front->broker, CONTROL_SUBJECT, &probe, 0.5, &reply);
    message_free(&probe);
    message_free(&reply);
    if (answered && !front->rival_seen)
        log_error("cluster: another daemon serves '%s' on this broker; give this one and its "
                  "workers another --cluster name",
                  front->broker.settings->name);
    return front->rival_seen = answered;
}

static bool join(cluster_front *front) {
    if (front->joined || has_rival(front))
        return front->joined;
    front->joined = true;
    front->settled_at = front->resuming ? steady_seconds() + SETTLING_SECONDS : 0;
    bool listening = true;
    for (int i = 0; i < LISTENER_COUNT; i++) {
        subject_listener *listener = &front->listeners[i];
        listener->front = front;
        listener->subscription = broker_listen(&front->broker, SUBJECTS[i]);
        listener->running =
            listener->subscription && start_thread(&listener->thread, run_listener, listener);
        listening &= listener->running;
    }
    return listening || log_error("cluster: cannot listen to workers");
}

/* False if there was nothing that it could wait on. */
static bool publish_for_a_round(cluster_front *front) {
    double deadline = steady_seconds() + ROUND_SECONDS;
    if (!front->ready || steady_seconds() < front->settled_at)
        return false;
    work_task task;
    while (steady_seconds() < deadline && ledger_offer(front->ledger, deadline, &task)) {
        if (!broker_publish(&front->broker, &task)) {
            ledger_withdraw(front->ledger, &task);
            front->ready = false;
            return false;
        }
    }
    return true;
}

static void *run_publisher(void *context) {
    cluster_front *front = context;
    while (!front->stopping) {
        bool up = broker_check(&front->broker) == BROKER_UP && join(front);
        ledger_tend(front->ledger, up);
        front->ready = up && (front->ready || broker_prepare_queue(&front->broker));
        if (!publish_for_a_round(front))
            sleep_seconds(ROUND_SECONDS);
    }
    return NULL;
}

static bool start(cluster_front *front, const daemon_settings *settings) {
    broker_state state = broker_check(&front->broker);
    if (state == BROKER_REFUSED || (state == BROKER_UP && !join(front)))
        return false;
    if (front->settled_at > 0 && settings->workers > 0) /* or the pool would repeat their tasks */
        sleep_seconds(SETTLING_SECONDS);
    return front->publishing = start_thread(&front->publisher, run_publisher, front);
}

cluster_front *front_start(job_queue *queue, const daemon_settings *settings) {
    cluster_front *front = calloc(1, sizeof *front);
    if (!front)
        return NULL;
    front->broker.settings = &settings->cluster;
    front->ledger = ledger_open(queue, settings->cluster.lease);
    front->resuming = queue_measure(queue).pending_tasks > 0;
    if (front->ledger && start(front, settings))
        return front;
    front_stop(front);
    front_close(front);
    return NULL;
}

void front_stop(cluster_front *front) {
    if (!front)
        return;
    front->stopping = true;
    if (front->publishing)
        pthread_join(front->publisher, NULL);
    for (int i = 0; i < LISTENER_COUNT; i++) {
        if (front->listeners[i].running)
            pthread_join(front->listeners[i].thread, NULL);
        natsSubscription_Destroy(front->listeners[i].subscription);
    }
    broker_close(&front->broker);
}

void front_close(cluster_front *front) {
    if (front)
        ledger_close(front->ledger);
    free(front);
}

cluster_figures front_measure(cluster_front *front) {
    cluster_figures figures = ledger_measure(front->ledger);
    figures.connected = front->ready;
    return figures;
}
