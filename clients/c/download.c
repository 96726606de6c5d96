#include "clients/c/download.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/c/interrupt.h"

typedef struct {
    const char *name, *route;
    bool binary;
} file_format;

static const file_format FORMATS[] = {
    {"json", "result", false},   {"csv", "result.csv", false}, {"h5", "result.h5", true},
    {"hdf5", "result.h5", true}, {"png", "result.png", true},
};

static const file_format *format_named(const char *name) {
    for (size_t i = 0; name && i < sizeof FORMATS / sizeof *FORMATS; i++)
        if (strcasecmp(name, FORMATS[i].name) == 0)
            return &FORMATS[i];
    return NULL;
}

static const file_format *format_of_file(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot ? format_named(dot + 1) : NULL;
}

static bool is_picture(const file_format *format) {
    return format == format_named("png");
}

const char *printed_format(const options *given) {
    return given->json ? "json" : given->format;
}

static exit_code cannot_write(const char *path, int error) {
    return complain(EXIT_LOCAL, "cannot write %s: %s", path, strerror(error));
}

static exit_code check_file(const char *path, const char *job_path) {
    if (!format_of_file(path))
        return complain(EXIT_LOCAL,
                        "-o %s: end the name in .json, .csv, .h5 or .png, or print with --format",
                        path);
    struct stat file, job;
    if (stat(path, &file) == 0) {
        if (job_path && stat(job_path, &job) == 0 && job.st_dev == file.st_dev &&
            job.st_ino == file.st_ino)
            return complain(EXIT_LOCAL, "-o %s would overwrite the job; choose another name", path);
        if (!S_ISREG(file.st_mode))
            return complain(EXIT_LOCAL,
                            "-o %s is not an ordinary file; print with --format instead", path);
        if (access(path, W_OK) != 0)
            return cannot_write(path, errno);
    }
    char *copy = strdup(path);
    int error = copy && access(dirname(copy), W_OK | X_OK) == 0 ? 0 : errno;
    free(copy);
    return error ? cannot_write(path, error) : EXIT_OK;
}

exit_code check_outputs(const options *given, const char *job_path) {
    const file_format *printed = format_named(printed_format(given));
    if (given->json && given->format)
        return complain(EXIT_LOCAL, "give --json or --format, not both");
    if (given->format && !printed)
        return complain(EXIT_LOCAL, "--format takes json, csv, h5 or png, not '%s'", given->format);
    if (printed && printed->binary && isatty(STDOUT_FILENO))
        return complain(EXIT_LOCAL, "%s is not for a terminal; save it with -o FILE.%s",
                        printed->name, printed->name);

    bool any_picture = is_picture(printed);
    for (int i = 0; i < given->outputs.count; i++) {
        if (check_file(given->outputs.items[i], job_path) != EXIT_OK)
            return EXIT_LOCAL;
        any_picture |= is_picture(format_of_file(given->outputs.items[i]));
    }
    for (int i = 0; i < given->picture.count; i++)
        if (!any_picture || !strchr(given->picture.items[i], '='))
            return complain(EXIT_LOCAL, "use --picture as in: -o field.png --picture quantity=db");
    return EXIT_OK;
}

static exit_code fetch(const session *client, const char *id, const file_format *format,
                       request asked) {
    buffer path = {0};
    buffer_printf(&path, "/v1/jobs/%s/%s", id, format->route);
    for (int i = 0; is_picture(format) && i < client->given->picture.count; i++)
        append_query(&path, i == 0 ? "?" : "&", client->given->picture.items[i]);
    asked.path = path.data;
    reply answer = {0};
    exit_code code =
        path.failed ? cannot_write(asked.file_name, ENOMEM) : ask(client, &asked, NULL, &answer);
    reply_free(&answer);
    buffer_free(&path);
    return code;
}

/* Those of the file that is replaced, or of any new file. */
static mode_t permissions_for(const char *path) {
    struct stat older;
    mode_t mask = umask(0);
    umask(mask);
    return stat(path, &older) == 0 ? older.st_mode & 0777 : 0666 & ~mask;
}

static exit_code save_by_way_of(const session *client, const char *id, const char *path,
                                const char *target, char *partial) {
    int descriptor = mkstemp(partial);
    if (descriptor < 0)
        return cannot_write(path, errno);
    on_interrupt_remove(partial);
    fchmod(descriptor, permissions_for(target));
    FILE *file = fdopen(descriptor, "wb");

    request asked = {.file = file, .file_name = path, .file_rewinds = true};
    exit_code code =
        file ? fetch(client, id, format_of_file(path), asked) : cannot_write(path, errno);
    bool closed = (file ? fclose(file) : close(descriptor)) == 0;
    if (code == EXIT_OK && (!closed || rename(partial, target) != 0))
        code = cannot_write(path, errno);
    if (code != EXIT_OK)
        unlink(partial);
    on_interrupt_remove(NULL);
    return code;
}

static exit_code save(const session *client, const char *id, const char *path) {
    char *resolved = realpath(path, NULL); /* so that a symbolic link stays one */
    const char *target = resolved ? resolved : path;
    buffer partial = {0};
    buffer_printf(&partial, "%s.XXXXXX", target);
    exit_code code = partial.failed ? cannot_write(path, ENOMEM)
                                    : save_by_way_of(client, id, path, target, partial.data);
    buffer_free(&partial);
    free(resolved);
    return code;
}

exit_code download_outputs(const session *client, const char *id) {
    const options *given = client->given;
    exit_code first_failure = EXIT_OK;
    for (int i = 0; i < given->outputs.count; i++) {
        exit_code code = save(client, id, given->outputs.items[i]);
        if (first_failure == EXIT_OK)
            first_failure = code;
    }
    const file_format *printed = format_named(printed_format(given));
    if (first_failure != EXIT_OK || !printed)
        return first_failure;

    exit_code code =
        fetch(client, id, printed, (request){.file = stdout, .file_name = "standard output"});
    if (code == EXIT_OK && printed == format_named("json") && isatty(STDOUT_FILENO))
        putchar('\n');
    return code;
}
