#include "core/base/arena.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, FIRST_CAPACITY = 8, HUGE_PAGE = 2 << 20 };

typedef struct Allocation {
    struct Allocation *older;
    void *mapping; /* NULL: from calloc */
    size_t mapped_bytes;
} Allocation;

/* Large blocks go straight to the kernel: it takes them back for certain, and huge pages spare
 * most of the page faults. Those start only at multiples of their size. */
static Allocation *obtain(size_t bytes) {
    if (bytes < HUGE_PAGE)
        return calloc(1, bytes);
    bytes += HUGE_PAGE;
    char *mapping = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED)
        return NULL;
    madvise(mapping, bytes, MADV_HUGEPAGE);
    Allocation *block = (Allocation *)(mapping + (-(uintptr_t)mapping % HUGE_PAGE));
    *block = (Allocation){.mapping = mapping, .mapped_bytes = bytes};
    return block;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    bool overflows = size && count > SIZE_MAX / 2 / size;
    Allocation *block = overflows ? NULL : obtain(sizeof *block + ALIGNMENT + count * size);
    if (!block) {
        monitor_fail(arena->monitor, AXISCAT_NO_MEMORY, "the machine has run out of memory");
        return NULL;
    }
    block->older = atomic_exchange(&arena->newest, block);
    char *start = (char *)(block + 1);
    return start + (-(uintptr_t)start % ALIGNMENT);
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t size) {
    if (!items)
        return arena_alloc(arena, FIRST_CAPACITY, size);
    bool full = count >= FIRST_CAPACITY && (count & (count - 1)) == 0;
    if (!full)
        return items;
    void *grown = arena_alloc(arena, 2 * count, size);
    return grown ? memcpy(grown, items, count * size) : NULL;
}

void arena_release(Arena *arena) {
    Allocation *block = atomic_exchange(&arena->newest, NULL);
    while (block) {
        Allocation *older = block->older;
        if (block->mapping)
            munmap(block->mapping, block->mapped_bytes);
        else
            free(block);
        block = older;
    }
}

void *scratch_reserve(Scratch *scratch, size_t bytes) {
    if (scratch->data && bytes <= scratch->bytes)
        return scratch->data;
    arena_release(&scratch->arena);
    /* Room for the next, somewhat larger request; pages cost nothing until they are touched. */
    scratch->bytes = bytes + (bytes < (size_t)32 * HUGE_PAGE ? bytes : bytes / 2);
    /* One huge page is quicker to come by than thirty small ones. */
    if (scratch->bytes > HUGE_PAGE / 16 && scratch->bytes < HUGE_PAGE)
        scratch->bytes = HUGE_PAGE;
    scratch->data = arena_alloc(&scratch->arena, scratch->bytes, 1);
    return scratch->data;
}
