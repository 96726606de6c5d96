/* The socket that the daemon listens on. */
#ifndef SERVER_HTTP_LISTENER_H
#define SERVER_HTTP_LISTENER_H

#include <stdbool.h>

typedef struct {
    int socket;       /* -1 if there is none */
    char address[80]; /* as in a URL, with the port that it got */
} HttpListener;

/* `where` is HOST:PORT, [IPv6]:PORT, :PORT for every interface, or PORT for loopback. Logs why it
 * failed. */
bool listener_open(HttpListener *listener, const char *where, bool may_leave_loopback);

void listener_close(HttpListener *listener);

#endif
