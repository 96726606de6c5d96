#include "server/cluster/broker.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/clock.h"
#include "server/log.h"

enum { URL_LIMIT = 32, CHUNK_BYTES = 512 << 10, FIELD_BYTES = 1024, WAITING_PULLS = 1 << 16 };

static void on_disconnect(natsConnection *connection, void *context) {
    (void)context;
    if (natsConnection_Status(connection) != NATS_CONN_STATUS_CLOSED)
        log_line("cluster: lost the broker; reconnecting");
}

static void on_reconnect(natsConnection *connection, void *context) {
    (void)connection, (void)context;
    log_line("cluster: connected to the broker again");
}

static void on_error(natsConnection *connection, natsSubscription *subscription, natsStatus status,
                     void *context) {
    (void)connection, (void)subscription, (void)context;
    log_error("cluster: %s", natsStatus_GetText(status));
}

static natsStatus set_servers(natsOptions *options, const char *list) {
    const char *urls[URL_LIMIT];
    int count = 0;
    char *copy = strdup(list), *rest = copy;
    while (copy && count < URL_LIMIT && (urls[count] = strtok_r(rest, ", ", &rest)))
        count++;
    natsStatus status = count ? natsOptions_SetServers(options, urls, count) : NATS_ADDRESS_MISSING;
    free(copy);
    return status;
}

static natsStatus set_security(natsOptions *options, const ClusterSettings *settings) {
    natsStatus status = NATS_OK;
    if (settings->authority || settings->certificate || strstr(settings->url, "tls://"))
        status = natsOptions_SetSecure(options, true);
    if (status == NATS_OK && settings->authority)
        status = natsOptions_LoadCATrustedCertificates(options, settings->authority);
    if (status == NATS_OK && settings->certificate)
        status = natsOptions_LoadCertificatesChain(options, settings->certificate, settings->key);
    if (status == NATS_OK && settings->credentials)
        status = natsOptions_SetUserCredentialsFromFiles(options, settings->credentials, NULL);
    return status;
}

/* A request fails as soon as the broker is lost, since every sender retries. */
static void set_behaviour(natsOptions *options) {
    natsOptions_SetName(options, "axiscatd");
    natsOptions_SetSendAsap(options, true);
    natsOptions_SetMaxReconnect(options, -1);
    natsOptions_SetReconnectWait(options, 200);
    natsOptions_SetReconnectJitter(options, 100, 100);
    natsOptions_SetFailRequestsOnDisconnect(options, true);
    natsOptions_SetPingInterval(options, 2000);
    natsOptions_SetDisconnectedCB(options, on_disconnect, NULL);
    natsOptions_SetReconnectedCB(options, on_reconnect, NULL);
    natsOptions_SetErrorHandler(options, on_error, NULL);
}

static natsStatus connect_once(NatsBroker *broker) {
    natsOptions *options = NULL;
    natsStatus status = natsOptions_Create(&options);
    if (status != NATS_OK)
        return status;
    set_behaviour(options);
    status = set_servers(options, broker->settings->url);
    if (status == NATS_OK)
        status = set_security(options, broker->settings);
    if (status == NATS_OK)
        status = natsConnection_Connect(&broker->connection, options);
    natsOptions_Destroy(options);
    return status;
}

/* Says each thing once. The library's own words are left out if they may quote a password. */
static void complain(NatsBroker *broker, natsStatus status, const char *what) {
    if (status == broker->last_complaint)
        return;
    broker->last_complaint = status;
    const char *detail = nats_GetLastError(NULL);
    bool safe = detail && *detail && status != NATS_INVALID_ARG && !strchr(detail, '@');
    const char *after_place = safe ? strstr(detail, "): ") : NULL;
    log_error("cluster: %s: %s", what, after_place ? after_place + 3 : natsStatus_GetText(status));
}

BrokerState broker_check(NatsBroker *broker) {
    if (broker->connection) {
        natsConnStatus status = natsConnection_Status(broker->connection);
        if (status != NATS_CONN_STATUS_CLOSED)
            return status == NATS_CONN_STATUS_CONNECTED ? BROKER_UP : BROKER_AWAY;
        complain(broker, NATS_CONNECTION_CLOSED, "the broker no longer lets us in");
        return BROKER_REFUSED;
    }
    natsStatus status = connect_once(broker);
    if (status == NATS_OK) {
        log_line("cluster: connected to the broker");
        return BROKER_UP;
    }
    bool away = status == NATS_NO_SERVER || status == NATS_TIMEOUT || status == NATS_IO_ERROR ||
                status == NATS_CONNECTION_CLOSED;
    complain(broker, status,
             away ? "cannot reach the broker, and will keep trying"
                  : "cannot use the broker; check --nats, its credentials and certificates");
    return away ? BROKER_AWAY : BROKER_REFUSED;
}

void broker_close(NatsBroker *broker) {
    jsCtx_Destroy(broker->jetstream);
    natsConnection_Destroy(broker->connection);
    nats_CloseAndWait(1000);
}

size_t broker_chunk_size(const NatsBroker *broker) {
    int64_t room = natsConnection_GetMaxPayload(broker->connection) - FIELD_BYTES;
    return room > 0 && room < CHUNK_BYTES ? (size_t)room : CHUNK_BYTES;
}

static const char *full_subject(const NatsBroker *broker, const char *subject,
                                char full[SUBJECT_SIZE]) {
    snprintf(full, SUBJECT_SIZE, "%s.%s", broker->settings->name, subject);
    return full;
}

static bool is_connected(const NatsBroker *broker) {
    return natsConnection_Status(broker->connection) == NATS_CONN_STATUS_CONNECTED;
}

bool broker_ask(const NatsBroker *broker, const char *subject, const ClusterMessage *request,
                double seconds, ClusterMessage *reply) {
    char full[SUBJECT_SIZE];
    Buffer bytes = {0};
    natsMsg *received = NULL;
    message_write(request, &bytes);
    bool answered =
        !bytes.failed && is_connected(broker) &&
        natsConnection_Request(&received, broker->connection, full_subject(broker, subject, full),
                               bytes.data, (int)bytes.size, (int64_t)(1000 * seconds)) == NATS_OK;
    buffer_free(&bytes);
    *reply = answered ? message_read(received) : (ClusterMessage){0};
    if (!reply->fields)
        message_free(reply);
    return reply->fields;
}

natsSubscription *broker_listen(const NatsBroker *broker, const char *subject) {
    char full[SUBJECT_SIZE];
    natsSubscription *subscription = NULL;
    natsConnection_SubscribeSync(&subscription, broker->connection,
                                 full_subject(broker, subject, full));
    return subscription;
}

void broker_answer(const NatsBroker *broker, const ClusterMessage *request,
                   const ClusterMessage *reply) {
    const char *subject = natsMsg_GetReply(request->received);
    Buffer bytes = {0};
    message_write(reply, &bytes);
    if (subject && !bytes.failed)
        natsConnection_Publish(broker->connection, subject, bytes.data, (int)bytes.size);
    buffer_free(&bytes);
}

/* ---- The work queue: a stream that has the cluster's name, and its one consumer ---- */

static natsStatus prepare_stream(const NatsBroker *broker) {
    char full[SUBJECT_SIZE];
    jsStreamConfig stream;
    jsStreamConfig_Init(&stream);
    stream.Name = broker->settings->name;
    stream.Subjects = (const char *[]){full_subject(broker, TASK_SUBJECT, full)};
    stream.SubjectsLen = 1;
    stream.Retention = js_WorkQueuePolicy;
    stream.Storage = js_FileStorage;
    stream.Replicas = (int64_t)broker->settings->replicas;
    jsErrCode cause = 0;
    natsStatus status = js_AddStream(NULL, broker->jetstream, &stream, NULL, &cause);
    if (cause == JSStreamNameExistErr)
        status = js_UpdateStream(NULL, broker->jetstream, &stream, NULL, NULL);
    return status;
}

/* Deliveries are not limited: the daemon counts the ones that ended in a worker's death. */
static natsStatus prepare_consumer(const NatsBroker *broker) {
    jsConsumerConfig consumer;
    jsConsumerConfig_Init(&consumer);
    consumer.Durable = CONSUMER_NAME;
    consumer.AckPolicy = js_AckExplicit;
    consumer.AckWait = (int64_t)(1e9 * broker->settings->lease);
    consumer.MaxAckPending = WAITING_PULLS;
    consumer.MaxWaiting = WAITING_PULLS;
    return js_AddConsumer(NULL, broker->jetstream, broker->settings->name, &consumer, NULL, NULL);
}

bool broker_prepare_queue(NatsBroker *broker) {
    jsOptions options;
    jsOptions_Init(&options);
    options.Wait = 1500;
    natsStatus status = NATS_OK;
    if (!broker->jetstream)
        status = natsConnection_JetStream(&broker->jetstream, broker->connection, &options);
    if (status == NATS_OK)
        status = prepare_stream(broker);
    if (status == NATS_OK)
        status = prepare_consumer(broker);
    complain(broker, status, "the work queue is not ready (the broker needs --jetstream)");
    return status == NATS_OK;
}

bool broker_publish(const NatsBroker *broker, const WorkTask *task) {
    char full[SUBJECT_SIZE];
    ClusterMessage message = {.fields = fields_of_task(task)};
    cJSON_AddNumberToObject(message.fields, "memory", (double)task->memory);
    Buffer bytes = {0};
    message_write(&message, &bytes);
    bool published = !bytes.failed &&
                     js_Publish(NULL, broker->jetstream, full_subject(broker, TASK_SUBJECT, full),
                                bytes.data, (int)bytes.size, NULL, NULL) == NATS_OK;
    buffer_free(&bytes);
    message_free(&message);
    return published;
}

/* Each pull has an inbox of its own, which lapses with it. natsSubscription_Fetch shares one
 * between pulls, where a late task could sit unseen while the worker is busy with another. */
static natsMsg *pull_message(const NatsBroker *broker) {
    char next[SUBJECT_SIZE];
    snprintf(next, sizeof next, "$JS.API.CONSUMER.MSG.NEXT.%s." CONSUMER_NAME,
             broker->settings->name);
    natsInbox *inbox = NULL;
    natsSubscription *subscription = NULL;
    natsMsg *message = NULL;
    if (is_connected(broker) && natsInbox_Create(&inbox) == NATS_OK &&
        natsConnection_SubscribeSync(&subscription, broker->connection, inbox) == NATS_OK &&
        natsConnection_PublishRequestString(broker->connection, next, inbox,
                                            "{\"batch\":1,\"expires\":500000000}") == NATS_OK)
        natsSubscription_NextMsg(&message, subscription, 1000);
    natsSubscription_Destroy(subscription);
    natsInbox_Destroy(inbox);
    return message;
}

bool broker_pull(const NatsBroker *broker, WorkTask *task, TaskReceipt *receipt) {
    double start = steady_seconds();
    ClusterMessage message = message_read(pull_message(broker));
    const char *subject = natsMsg_GetReply(message.received); /* none on "no messages" */
    if (subject) {
        *task = task_of_fields(message.fields);
        snprintf(receipt->subject, sizeof receipt->subject, "%s", subject);
    } else if (steady_seconds() - start < 0.1) { /* there is no queue to wait on yet */
        sleep_seconds(0.1);
    }
    message_free(&message);
    return subject;
}

void broker_tell(const NatsBroker *broker, const TaskReceipt *receipt, ReceiptNews news) {
    static const char *const WORDS[] = {[RECEIPT_DONE] = "+ACK",
                                        [RECEIPT_WORKING] = "+WPI",
                                        [RECEIPT_RETURNED] = "-NAK {\"delay\":1000000000}"};
    natsConnection_PublishString(broker->connection, receipt->subject, WORDS[news]);
}
