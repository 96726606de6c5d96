/* Shared libraries that only serving needs. Loading them takes as long as a small solve, so where
 * it can the build links a jump in place of each of their functions (see defer.sh), and they are
 * loaded only by the commands that use them. */
#ifndef SERVER_DEFERRED_H
#define SERVER_DEFERRED_H

#include <stdbool.h>

typedef struct {
    const char *library, *name;
    void **address; /* where its jump goes */
} DeferredFunction;

/* Ends with a function that has no name. NULL in a program that is linked in the usual way. */
extern const DeferredFunction DEFERRED_FUNCTIONS[] __attribute__((weak));

/* Logs why it failed. */
bool load_deferred_libraries(void);

#endif
