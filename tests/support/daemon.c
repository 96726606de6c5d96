#include "tests/support/daemon.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TestDaemon await_daemon(TestProcess *process) {
    TestDaemon started = {.process = process};
    assert_int_equal(sscanf(await_log(process, "listening on "), "listening on %63s", started.url),
                     1);
    started.port = (int)strtol(strrchr(started.url, ':') + 1, NULL, 10);
    return started;
}

TestDaemon start_daemon(const char *flag_format, ...) {
    char flags[1024];
    va_list arguments;
    va_start(arguments, flag_format);
    vsnprintf(flags, sizeof flags, flag_format, arguments);
    va_end(arguments);
    return await_daemon(
        start_process("exec \"$AXISCATD\" --listen 127.0.0.1:0 --data data %s", flags));
}

void make_certificate(void) {
    run_process(0, "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "
                   "-days 2 -keyout key.pem -out cert.pem -subj /CN=localhost "
                   "-addext subjectAltName=DNS:localhost,IP:127.0.0.1");
}
