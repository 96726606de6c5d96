/* The build compiles this file, and no other, for AVX2 with FMA. */
#define LOOPS avx2_loops
#include "core/kernel/vector_loops.h"
