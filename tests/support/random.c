#include "tests/support/random.h"

#include <math.h>

uint64_t random_bits(Generator *random) {
    random->state += 0x9e3779b97f4a7c15U;
    uint64_t bits = random->state;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

double random_between(Generator *random, double low, double high) {
    return low + (high - low) * ldexp((double)(random_bits(random) >> 11U), -53);
}

double random_scale(Generator *random, double low, double high) {
    return exp(random_between(random, log(low), log(high)));
}

int random_integer(Generator *random, int low, int high) {
    int choices = high - low + 1;
    return low + (int)(random_bits(random) % (uint64_t)choices);
}

bool random_chance(Generator *random, double probability) {
    return random_between(random, 0, 1) < probability;
}
