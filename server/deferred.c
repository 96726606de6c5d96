#include "server/deferred.h"

#include <dlfcn.h>
#include <stddef.h>

#include "server/log.h"

bool load_deferred_libraries(void) {
    for (const DeferredFunction *function = DEFERRED_FUNCTIONS; function && function->name;
         function++) {
        void *library = dlopen(function->library, RTLD_LAZY);
        if (!library || !(*function->address = dlsym(library, function->name)))
            return log_error("%s", dlerror());
    }
    return true;
}
