#include "tests/support/reference.h"

#include <cJSON.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 8192 };

static void read_text(const char *path, char text[LARGEST_FILE]) {
    FILE *file = fopen(path, "r");
    if (!file)
        err(EXIT_FAILURE, "%s (run from the root of the project)", path);
    text[fread(text, 1, LARGEST_FILE - 1, file)] = '\0';
    fclose(file);
}

static JobSpec *job_from(const char *path, const char *text) {
    Refusal why = {0};
    JobSpec *job = text ? job_load(text, strlen(text), &why) : NULL;
    if (!job)
        errx(EXIT_FAILURE, "%s holds no job: %s", path, buffer_string(&why.detail));
    return job;
}

JobSpec *load_job_file(const char *path) {
    char text[LARGEST_FILE];
    read_text(path, text);
    return job_from(path, text);
}

ReferenceCase load_reference(const char *name) {
    char path[256], text[LARGEST_FILE];
    snprintf(path, sizeof path, "tests/reference/%s.json", name);
    read_text(path, text);
    cJSON *root = cJSON_Parse(text);
    char *job = cJSON_PrintUnformatted(cJSON_GetObjectItem(root, "job"));
    ReferenceCase loaded = {.job = job_from(path, job)};
    loaded.problem = job_problem(loaded.job, 0);

    for (int wave = 0; wave < REFERENCE_WAVES; wave++) {
        const cJSON *row = cJSON_GetArrayItem(cJSON_GetObjectItem(root, "total"), wave);
        for (int point = 0; point < REFERENCE_POINTS; point++) {
            const cJSON *pair = cJSON_GetArrayItem(row, point); /* NaN where there is none */
            loaded.total[wave][point] = CMPLX(cJSON_GetNumberValue(cJSON_GetArrayItem(pair, 0)),
                                              cJSON_GetNumberValue(cJSON_GetArrayItem(pair, 1)));
        }
    }
    cJSON_free(job);
    cJSON_Delete(root);
    return loaded;
}
