/* A real daemon on a free loopback port, with its data in the test's scratch folder. */
#ifndef TESTS_SUPPORT_DAEMON_H
#define TESTS_SUPPORT_DAEMON_H

#include "tests/support/process.h"

typedef struct {
    TestProcess *process;
    char url[64];
    int port;
} TestDaemon;

/* Returns once it listens. A later one in the same test finds the same data. */
__attribute__((format(printf, 1, 2))) TestDaemon start_daemon(const char *flag_format, ...);

/* For one that was started some other way. */
TestDaemon await_daemon(TestProcess *process);

/* Writes key.pem and cert.pem, for localhost and signed by itself, to the scratch folder. */
void make_certificate(void);

#endif
