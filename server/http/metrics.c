#include "server/http/metrics.h"

#include <string.h>

static const double BUCKET_SECONDS[BUCKET_COUNT] = {0.001, 0.005, 0.02, 0.1, 0.5, 2, 10, 60};

void metrics_count(HttpMetrics *metrics, const char *method, const char *route, unsigned status,
                   double seconds) {
    pthread_mutex_lock(&metrics->lock);
    for (int i = 0; i < SERIES_LIMIT; i++) {
        if (metrics->series[i].count == 0) {
            metrics->series[i].method = method;
            metrics->series[i].route = route;
            metrics->series[i].status = status;
        }
        if (metrics->series[i].status == status && strcmp(metrics->series[i].route, route) == 0 &&
            strcmp(metrics->series[i].method, method) == 0) {
            metrics->series[i].count++;
            break;
        }
    }
    for (int i = 0; i < BUCKET_COUNT; i++)
        metrics->buckets[i] += seconds <= BUCKET_SECONDS[i];
    metrics->count++;
    metrics->seconds += seconds;
    pthread_mutex_unlock(&metrics->lock);
}

static void describe_as(Buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP axiscat_%s %s\n# TYPE axiscat_%s %s\n", name, help, name, type);
}

void metric_describe(Buffer *out, const char *name, const char *help) {
    const char *last_word = strrchr(name, '_');
    describe_as(out, name, last_word && strcmp(last_word, "_total") == 0 ? "counter" : "gauge",
                help);
}

void metric_write(Buffer *out, const char *name, const char *help, double value) {
    metric_describe(out, name, help);
    buffer_printf(out, "axiscat_%s %.15g\n", name, value);
}

static void write_histogram(const HttpMetrics *metrics, Buffer *out) {
    const char *name = "http_request_seconds";
    describe_as(out, name, "histogram", "Time to answer a request, without the wait it asked for.");
    for (int i = 0; i < BUCKET_COUNT; i++)
        buffer_printf(out, "axiscat_%s_bucket{le=\"%g\"} %zu\n", name, BUCKET_SECONDS[i],
                      metrics->buckets[i]);
    buffer_printf(out, "axiscat_%s_bucket{le=\"+Inf\"} %zu\n", name, metrics->count);
    buffer_printf(out, "axiscat_%s_sum %.15g\n", name, metrics->seconds);
    buffer_printf(out, "axiscat_%s_count %zu\n", name, metrics->count);
}

void metrics_write_requests(HttpMetrics *metrics, Buffer *out) {
    pthread_mutex_lock(&metrics->lock);
    metric_describe(out, "http_requests_total", "Requests answered.");
    for (int i = 0; i < SERIES_LIMIT && metrics->series[i].count > 0; i++)
        buffer_printf(out,
                      "axiscat_http_requests_total{method=\"%s\",route=\"%s\",code=\"%u\"} %zu\n",
                      metrics->series[i].method, metrics->series[i].route,
                      metrics->series[i].status, metrics->series[i].count);
    write_histogram(metrics, out);
    pthread_mutex_unlock(&metrics->lock);
}
