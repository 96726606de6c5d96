/* axiscatd worker: a pool whose tasks come from a cluster. The main thread beats. */
#include <stdlib.h>

#include "server/cluster/remote.h"
#include "server/commands.h"
#include "server/host.h"
#include "server/log.h"
#include "server/signals.h"
#include "server/work/pool.h"

/* False if the daemon or the broker refused us. */
static bool work_until_stopped(NatsBroker *broker, const DaemonSettings *settings) {
    RemoteSource *remote = remote_open(broker, settings);
    if (!remote)
        return log_error("cannot start the worker");
    SolverPool *pool =
        pool_start(remote_task_source(remote), settings->workers, settings->limits.memory_bytes);
    bool welcome = pool;
    while (welcome && (welcome = remote_beat(remote) && broker_check(broker) != BROKER_REFUSED) &&
           signals_wait(BEAT_SECONDS) != SIGNAL_STOP)
        continue;

    log_line("stopping");
    remote_stop(remote);
    exit_soon(welcome ? EXIT_SUCCESS : EXIT_FAILURE);
    pool_join(pool);
    remote_close(remote);
    return welcome;
}

int run_worker(const DaemonSettings *settings) {
    signals_take_over();
    log_line("axiscatd %s worker workers=%zu threads=%zu memory=%zuM", axiscat_version(),
             settings->workers, settings->threads, settings->limits.memory_bytes >> 20);
    host_check_blas();

    NatsBroker broker = {.settings = &settings->cluster};
    BrokerState state;
    while ((state = broker_check(&broker)) == BROKER_AWAY &&
           signals_wait(BEAT_SECONDS) != SIGNAL_STOP)
        continue;
    bool welcome =
        state == BROKER_UP ? work_until_stopped(&broker, settings) : state == BROKER_AWAY;
    broker_close(&broker);
    return welcome ? EXIT_SUCCESS : EXIT_FAILURE;
}
