/* The course of a request through libmicrohttpd's calls: headers, body, reply, end. */
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include "server/http/request.h"

typedef struct HttpExchange HttpExchange;

/* `start` has the fields that the connection gives. NULL for want of memory. */
HttpExchange *exchange_open(const HttpRequest *start);

/* Each of these three is false if the connection must be closed. */
bool exchange_take_headers(HttpExchange *exchange);
bool exchange_take_body(HttpExchange *exchange, const char *bytes, size_t size);
bool exchange_reply(HttpExchange *exchange);

/* Logs and counts it. `delivered` is false if the reply did not get out whole. */
void exchange_close(HttpExchange *exchange, bool delivered);

#endif
