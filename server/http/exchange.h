/* The course of a request through libmicrohttpd's calls: headers, body, reply, end. */
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include "server/http/request.h"

typedef struct http_exchange http_exchange;

/* `start` has the fields that the connection gives. NULL for want of memory. */
http_exchange *exchange_open(const http_request *start);

/* Each of these three is false if the connection must be closed. */
bool exchange_take_headers(http_exchange *exchange);
bool exchange_take_body(http_exchange *exchange, const char *bytes, size_t size);
bool exchange_reply(http_exchange *exchange);

/* Logs and counts it. `delivered` is false if the reply did not get out whole. */
void exchange_close(http_exchange *exchange, bool delivered);

#endif
