/* What the files of the store share. */
#ifndef SERVER_STORE_INTERNAL_H
#define SERVER_STORE_INTERNAL_H

#include "server/gate.h"
#include "server/store/sql.h"

enum { READER_COUNT = 4 };

struct job_store {
    int lock_file, journal_file;

    fair_gate writer_gate; /* guards this group */
    sql_connection writer;
    size_t max_bytes;
    int reserve_file;
    bool reserve_held, stopping;

    fair_gate reader_gate;
    pthread_mutex_t reader_lock;
    sql_connection readers[READER_COUNT];
    sql_connection *free_readers[READER_COUNT];
    int free_reader_count;
};

sql_connection *begin_read(job_store *store);
store_status end_read(job_store *store, sql_connection *db);

/* Starts a transaction. One that adds `growth` bytes is refused while space is short. One that adds
 * none may draw on the reserve, so that jobs can still be ended and deleted on a full disk. */
sql_connection *begin_write(job_store *store, size_t growth);
store_status end_write(job_store *store);

/* Brings a file of any earlier release up to date. Logs why it failed. */
bool migrate(sql_connection *db, const char *path);

/* Deals with the jobs that the last process left running. */
store_status recover_jobs(job_store *store);

#endif
