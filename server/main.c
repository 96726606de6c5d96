#include <stdlib.h>

#include "server/commands.h"
#include "server/deferred.h"

enum { EXIT_USAGE = 2 };

/* The solver has threads of its own, and OpenBLAS would start an idle one for each core. This runs
 * before it where it is linked statically. */
__attribute__((constructor(101))) static void keep_blas_to_one_thread(void) {
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
}

static int run(const DaemonSettings *settings) {
    if (settings->help) {
        settings_write_help(settings->command, stdout);
        return EXIT_SUCCESS;
    }
    if (settings->version) {
        printf("axiscatd %s\n", axiscat_version());
        return EXIT_SUCCESS;
    }
    if (settings->command == COMMAND_SOLVE)
        return run_solve(settings);
    if (!load_deferred_libraries())
        return EXIT_FAILURE;
    return settings->command == COMMAND_WORKER ? run_worker(settings) : run_serve(settings);
}

int main(int argc, char **argv) {
    DaemonSettings settings;
    Buffer complaint = {0};
    int status = EXIT_USAGE;
    if (settings_read(&settings, argc, argv, &complaint))
        status = run(&settings);
    else
        fprintf(stderr, "axiscatd: %s\nSee axiscatd --help.\n", buffer_string(&complaint));
    buffer_free(&complaint);
    settings_free(&settings);
    return status;
}
