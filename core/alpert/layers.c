#include "core/alpert/layers.h"

#include <string.h>

Layers layers_open(RingRules *rules) {
    Scratch empty = {.arena.monitor = rules->arena.monitor};
    return (Layers){.rings = ring_workspace(rules),
                    .splitter = {.room = empty, .grid_room = empty},
                    .room = empty,
                    .own_rows = empty};
}

void layers_close(Layers *layers) {
    arena_release(&layers->rings.scratch.arena);
    arena_release(&layers->splitter.room.arena);
    arena_release(&layers->splitter.grid_room.arena);
    arena_release(&layers->room.arena);
    arena_release(&layers->own_rows.arena);
}

static size_t per_medium(const Layers *layers) {
    return (size_t)layers->rings.rules->batch.count * ROWS_PER_MODE * LANES;
}

bool layers_begin(Layers *layers, LayerRows rows) {
    int row_count = layers->rings.rules->batch.count * rows.medium_count * LAYER_COUNT;
    for (int i = 0; i < row_count; i++)
        memset(rows.values + (size_t)i * rows.stride, 0, (size_t)rows.node_count * sizeof(Complex));
    layers->rows = rows;
    layers->waiting_count = 0;
    return scratch_reserve(&layers->room, 2 * per_medium(layers) * sizeof(double)) != NULL;
}

bool layers_begin_alone(Layers *layers, int node_count, Complex wavenumber, double depth) {
    size_t count = (size_t)layers->rings.rules->batch.count * LAYER_COUNT * (size_t)node_count;
    LayerRows rows = {.values = scratch_reserve(&layers->own_rows, count * sizeof(Complex)),
                      .stride = (size_t)node_count,
                      .node_count = node_count,
                      .medium_count = 1,
                      .wavenumber = {wavenumber},
                      .depth = depth};
    return rows.values && layers_begin(layers, rows);
}

static RingOutput kernel_output(const Layers *layers) {
    double *room = layers->room.data;
    const LayerRows *rows = &layers->rows;
    return (RingOutput){.count = rows->medium_count,
                        .wavenumber = {rows->wavenumber[0], rows->wavenumber[1]},
                        .values = {room, room + per_medium(layers)},
                        .stride = LANES};
}

/* Sample i has its kernels in lane i of the output. */
static void deposit(const LayerRows *rows, const RingOutput *output, int modes,
                    const Sample *samples, int count) {
    for (int mode = 0; mode < modes; mode++)
        for (int medium = 0; medium < rows->medium_count; medium++) {
            const double *at = output->values[medium] + mode * ROWS_PER_MODE * LANES;
            Complex *single = layer_row(rows, mode, medium, SINGLE_LAYER);
            Complex *dipole = layer_row(rows, mode, medium, DOUBLE_LAYER);
            for (const Sample *sample = samples; sample < samples + count; sample++, at++) {
                Complex s = CMPLX(at[SINGLE_RE * LANES], at[SINGLE_IM * LANES]);
                Complex k = CMPLX(at[DOUBLE_RE * LANES], at[DOUBLE_IM * LANES]) * sample->speed;
                for (int i = 0; i < sample->stencil.count; i++) {
                    single[sample->stencil.node[i]] += sample->stencil.weight[i] * s;
                    dipole[sample->stencil.node[i]] += sample->stencil.weight[i] * k;
                }
            }
        }
}

static void set_parts(double parts[2][LANES], int lane, Complex value) {
    parts[0][lane] = creal(value);
    parts[1][lane] = cimag(value);
}

void block_set_lane(RingBlock *block, int lane, const Span *span, Complex weight) {
    set_parts(block->rho, lane, span->rho);
    set_parts(block->rho_step, lane, span->rho_step);
    set_parts(block->weight, lane, weight);
    block->z_step[lane] = span->z_step;
    block->normal_rho[lane] = creal(span->normal);
    block->normal_z[lane] = cimag(span->normal);
    block->target_rho = span->target_rho;
    block->stretched |= cimag(span->rho) != 0 || cimag(span->target_rho) != 0;
}

void layers_finish(Layers *layers) {
    int count = layers->waiting_count;
    if (count == 0)
        return;
    RingBlock block = {0};
    for (int lane = 0; lane < LANES; lane++) {
        const Sample *sample = &layers->waiting[fewer(lane, count - 1)];
        block_set_lane(&block, lane, &sample->span, sample->weight);
    }
    RingOutput output = kernel_output(layers);
    int modes = ring_modes(&layers->rings, &block, layers->rows.depth, &output);
    deposit(&layers->rows, &output, modes, layers->waiting, count);
    layers->waiting_count = 0;
}

void layers_add(Layers *layers, const Sample *sample) {
    if (layers->rows.splits && span_is_close(&sample->span)) {
        Batch batch = layers->rings.rules->batch;
        RingOutput output = kernel_output(layers);
        if (split_modes(&layers->splitter, &sample->span, sample->weight, batch, layers->rows.depth,
                        &output))
            deposit(&layers->rows, &output, batch.count, sample, 1);
        return;
    }
    layers->waiting[layers->waiting_count++] = *sample;
    if (layers->waiting_count == LANES)
        layers_finish(layers);
}
