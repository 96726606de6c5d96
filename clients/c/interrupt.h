/* On SIGINT, SIGTERM or SIGHUP the client removes its half-written file, says how to get back to
 * the job, and dies of the signal. The job itself goes on: hours of a sweep are not for one key or
 * one dropped login to throw away. */
#ifndef CLIENTS_C_INTERRUPT_H
#define CLIENTS_C_INTERRUPT_H

void interrupt_install(void);

/* Each string is in use until it is replaced. NULL is none. */
void on_interrupt_mention(const char *job_id);
void on_interrupt_remove(const char *path);

#endif
