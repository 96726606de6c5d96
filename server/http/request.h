/* One request, from its headers to its reply. It belongs to the thread of its connection. */
#ifndef SERVER_HTTP_REQUEST_H
#define SERVER_HTTP_REQUEST_H

#include <microhttpd.h>

#include "server/gate.h"
#include "server/http/connections.h"
#include "server/http/metrics.h"
#include "server/service.h"

/* What requests share besides the service. */
typedef struct {
    connection_list connections;
    fair_gate checking, rendering;
    http_metrics metrics;
} http_commons;

typedef struct http_request http_request;

typedef struct {
    const char *method;
    const char *pattern; /* {id} stands for a job, and * for any embedded file */
    void (*handle)(http_request *request);
    bool is_public; /* it needs no token */
} http_route;

struct http_request {
    const daemon_service *service;
    http_commons *commons;
    struct MHD_Connection *link;
    http_connection *connection;
    const char *method, *path;
    buffer body;
    double began, waited;

    const http_route *route;
    char user[USER_NAME_SIZE];
    char job_id[JOB_ID_SIZE]; /* from the path; empty if that cannot be an id */
    job_record job;           /* found before the handler of a route with {id} is called */

    unsigned status; /* of the reply; 0 until there is one */
    struct MHD_Response *response;
};

/* These two give NULL for what is left out or empty. */
const char *request_header(const http_request *request, const char *name);
const char *request_parameter(const http_request *request, const char *name);

/* Reads a job of this user into `job`. On false it has replied. */
bool request_find_job(http_request *request, const char *id);

/* Counts a large upload or download against the user's limit. */
bool request_may_transfer(http_request *request, size_t bytes);

#endif
