/* A real daemon on a free loopback port, with its data in the test's scratch folder. */
#ifndef TESTS_SUPPORT_DAEMON_H
#define TESTS_SUPPORT_DAEMON_H

#include "tests/support/process.h"

typedef struct {
    test_process *process;
    char url[64];
    int port;
} test_daemon;

/* Returns once it listens. A later one in the same test finds the same data. */
__attribute__((format(printf, 1, 2))) test_daemon start_daemon(const char *flag_format, ...);

/* For one that was started some other way. */
test_daemon await_daemon(test_process *process);

/* Writes key.pem and cert.pem, for localhost and signed by itself, to the scratch folder. */
void make_certificate(void);

#endif
