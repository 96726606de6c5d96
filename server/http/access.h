/* Who may call, and from which web pages. The checks reply when they return false. */
#ifndef SERVER_HTTP_ACCESS_H
#define SERVER_HTTP_ACCESS_H

#include "server/http/request.h"

/* Keeps out pages of other origins. Without tokens also checks Host, or a page could point a name
 * of its own at this machine and so become our origin. */
bool access_check_origin(HttpRequest *request);

/* Fills in the user. */
bool access_check_token(HttpRequest *request);

/* What a browser asks before it lets a page of an allowed origin call. */
void access_answer_preflight(HttpRequest *request);

/* Adds to any reply what tells a browser who may read it, and as what. */
void access_add_headers(HttpRequest *request);

#endif
