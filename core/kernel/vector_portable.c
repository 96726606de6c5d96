/* For any processor. */
#define LOOPS portable_loops
#include "core/kernel/vector_loops.h"
