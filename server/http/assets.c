/* Serves the dashboard, the example jobs and the description of the API. */
#include "server/http/assets.h"

#include <string.h>

#include "server/http/reply.h"
#include "server/http/routes.h"

static const char POLICY[] = "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; "
                             "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

static const char *type_of(const char *path) {
    static const char *const TYPES[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".mjs", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".json", JSON_TYPE},
                                           {".svg", "image/svg+xml"},
                                           {".png", "image/png"},
                                           {".ico", "image/x-icon"},
                                           {".woff2", "font/woff2"}};
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < sizeof TYPES / sizeof *TYPES; i++)
        if (strcmp(extension, TYPES[i][0]) == 0)
            return TYPES[i][1];
    return "text/plain; charset=utf-8";
}

static const EmbeddedFile *find_file(const char *path) {
    const char *wanted = strcmp(path, "/") == 0 ? "/index.html" : path;
    for (const EmbeddedFile *file = EMBEDDED_FILES; file->path; file++)
        if (strcmp(file->path, wanted) == 0)
            return file;
    return NULL;
}

bool is_asset(const char *path) {
    return find_file(path);
}

void get_asset(HttpRequest *request) {
    const EmbeddedFile *file = find_file(request->path);
    const char *known = request_header(request, "If-None-Match");
    bool unchanged = known && strstr(known, file->entity_tag);
    reply_constant(request, unchanged ? MHD_HTTP_NOT_MODIFIED : MHD_HTTP_OK, type_of(file->path),
                   file->bytes, file->size);
    reply_header(request, "ETag", "\"%s\"", file->entity_tag);
    reply_header(request, "Cache-Control", "no-cache");
    reply_header(request, "Content-Security-Policy", POLICY);
    reply_header(request, "Referrer-Policy", "no-referrer");
}
