/* The files that are compiled into the daemon. embed.sh writes the table. */
#ifndef SERVER_HTTP_ASSETS_H
#define SERVER_HTTP_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *path, *entity_tag;
    const unsigned char *bytes;
    size_t size;
} EmbeddedFile;

/* Ends with a file that has no path. */
extern const EmbeddedFile EMBEDDED_FILES[];

#endif
