#include "server/http/connections.h"

#include <math.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "server/clock.h"

static const double PATIENCE_SECONDS = 0.25; /* a client has this long to speak, in any crowd */
static const double DRAIN_SECONDS = 5;

struct http_connection {
    connection_list *list;
    http_connection *next, **link;
    int socket;
    _Atomic double passive_since; /* infinite while it is working */
    bool closing, over_limit;
    connection_claim claim;
    char user[USER_NAME_SIZE];
};

static void start_closing(http_connection *connection) {
    connection->list->count -= !connection->closing;
    connection->closing = true;
}

static void evict_one(connection_list *list, double passive_before) {
    http_connection *idlest = NULL;
    for (http_connection *other = list->first; other; other = other->next) {
        double since = other->passive_since;
        if (!other->closing && since < passive_before) {
            idlest = other;
            passive_before = since;
        }
    }
    if (idlest) {
        start_closing(idlest);
        shutdown(idlest->socket, SHUT_RDWR);
    }
}

http_connection *connection_add(connection_list *list, int socket) {
    http_connection *connection = malloc(sizeof *connection);
    if (!connection)
        return NULL;
    double now = steady_seconds();
    *connection = (http_connection){
        .list = list, .link = &list->first, .socket = socket, .passive_since = now};

    pthread_mutex_lock(&list->lock);
    bool flooded = list->count >= list->limit + SPARE_CONNECTIONS / 4;
    if (list->count >= list->limit)
        evict_one(list, flooded ? now : now - PATIENCE_SECONDS);
    connection->over_limit = ++list->count > list->limit;
    if ((connection->next = list->first))
        connection->next->link = &connection->next;
    list->first = connection;
    pthread_mutex_unlock(&list->lock);
    return connection;
}

void connection_remove(http_connection *connection) {
    if (!connection)
        return;
    pthread_mutex_lock(&connection->list->lock);
    start_closing(connection);
    if ((*connection->link = connection->next))
        connection->next->link = connection->link;
    pthread_mutex_unlock(&connection->list->lock);
    free(connection);
}

/* One that has sent a request goes before any that is passive, for however short a time. */
bool connection_is_welcome(http_connection *connection) {
    if (!connection->over_limit)
        return true;
    connection_list *list = connection->list;
    connection_set_working(connection);
    pthread_mutex_lock(&list->lock);
    size_t before = list->count;
    if (before > list->limit)
        evict_one(list, steady_seconds());
    connection->over_limit = before > list->limit && list->count == before;
    pthread_mutex_unlock(&list->lock);
    return !connection->over_limit;
}

void connection_set_working(http_connection *connection) {
    connection->passive_since = INFINITY;
}

void connection_set_passive(http_connection *connection) {
    connection->passive_since = steady_seconds();
}

bool connection_stake(http_connection *connection, connection_claim claim, const char *user,
                      size_t limit) {
    if (claim == connection->claim)
        return true;
    pthread_mutex_lock(&connection->list->lock);
    size_t held = 0;
    for (http_connection *other = connection->list->first; claim && other; other = other->next)
        held += other->claim == claim && strcmp(other->user, user) == 0;
    bool granted = claim == CLAIM_NONE || held < limit;
    connection->claim = granted ? claim : CLAIM_NONE;
    snprintf(connection->user, sizeof connection->user, "%s", user);
    pthread_mutex_unlock(&connection->list->lock);
    return granted;
}

bool connection_was_hung_up(const http_connection *connection) {
    struct pollfd watch = {.fd = connection->socket, .events = POLLRDHUP};
    return poll(&watch, 1, 0) > 0;
}

void connection_drain(http_connection *connection) {
    char unwanted[1 << 16];
    struct pollfd watch = {.fd = connection->socket, .events = POLLIN};
    double deadline = steady_seconds() + DRAIN_SECONDS;
    shutdown(connection->socket, SHUT_WR);
    while (steady_seconds() < deadline && poll(&watch, 1, 1000) > 0 &&
           recv(connection->socket, unwanted, sizeof unwanted, MSG_DONTWAIT) > 0)
        continue;
}

size_t connections_count(connection_list *list) {
    pthread_mutex_lock(&list->lock);
    size_t count = list->count;
    pthread_mutex_unlock(&list->lock);
    return count;
}
