/* The table of routes, and their handlers. */
#ifndef SERVER_HTTP_ROUTES_H
#define SERVER_HTTP_ROUTES_H

#include "api/result.h"
#include "server/http/request.h"

/* From the headers alone: finds the route and the user. On false it has replied. */
bool route_request(http_request *request);

/* Once the body is in. */
void handle_request(http_request *request);

/* jobs.c */
void post_job(http_request *request);
void post_estimate(http_request *request);
void get_job(http_request *request);
void get_input(http_request *request);
void cancel_job(http_request *request);
void delete_job(http_request *request);

/* status.c */
void list_jobs(http_request *request);
void reply_status(http_request *request, unsigned status, bool with_result);

/* results.c */
void get_result_json(http_request *request);
void get_result_csv(http_request *request);
void get_result_hdf5(http_request *request);
void get_result_png(http_request *request);

/* Of the request's job. NULL for want of memory. It must not outlive the request. */
result_stream *open_result(http_request *request, result_format format);

/* monitor.c */
void get_health(http_request *request);
void get_metrics(http_request *request);

/* assets.c */
bool is_asset(const char *path);
void get_asset(http_request *request);

#endif
