/* Replies. Each function sets the request's one reply, and headers are added after that. Those that
 * refuse return false, for `return reply_problem(...)`. */
#ifndef SERVER_HTTP_REPLY_H
#define SERVER_HTTP_REPLY_H

#include "api/result.h"
#include "server/http/request.h"

#define JSON_TYPE "application/json"

/* `bytes` last for ever. `type` is NULL where there are none. */
void reply_constant(http_request *request, unsigned status, const char *type, const void *bytes,
                    size_t size);

/* Takes what `body` holds, and leaves it empty. */
void reply_buffer(http_request *request, unsigned status, const char *type, buffer *body);

/* The same, with a newline after it. */
void reply_json(http_request *request, unsigned status, buffer *body);

/* Sends `head`, which it takes, then the stream, which it closes, then the constant `tail`. */
void reply_stream(http_request *request, unsigned status, const char *type, buffer *head,
                  result_stream *stream, const char *tail);

__attribute__((format(printf, 3, 4))) void reply_header(http_request *request, const char *name,
                                                        const char *format, ...);

/* Frees `why`. */
bool reply_refusal(http_request *request, refusal *why);

__attribute__((format(printf, 3, 4))) bool reply_problem(http_request *request, int status,
                                                         const char *format, ...);

/* A refusal that names the limit, as its flag does but with underscores. */
bool reply_over_limit(http_request *request, int status, const char *name, size_t limit,
                      const char *detail);

bool reply_too_many_transfers(http_request *request);
bool reply_store_trouble(http_request *request, store_status status);

#endif
