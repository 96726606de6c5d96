/* Members of a reply. One that is missing, null or of another type gives a harmless value, so a
 * reply from another release, or from something that is not Axiscat, cannot crash the client. */
#ifndef CLIENTS_C_JSON_H
#define CLIENTS_C_JSON_H

#include <cJSON.h>
#include <math.h>

static inline cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static inline const char *text_of(const cJSON *item) {
    return cJSON_IsString(item) ? item->valuestring : "";
}

static inline const char *text_at(const cJSON *object, const char *key) {
    return text_of(member(object, key));
}

/* NaN where there is none. */
static inline double number_at(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(member(object, key));
}

static inline double number_in(const cJSON *array, int index) {
    return cJSON_GetNumberValue(cJSON_GetArrayItem(array, index));
}

#endif
