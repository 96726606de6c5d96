#include "core/panels/row.h"

#include "core/panels/block.h"

#include <string.h>

size_t row_bytes(const Mesh *mesh, Batch batch) {
    return sizeof(double) * 2 * ROWS_PER_MODE * (size_t)batch.count *
           (size_t)(mesh->columns + LANES);
}

void row_open(Row *row, const Mesh *mesh, Batch batch, double *room) {
    size_t rows = (size_t)batch.count * ROWS_PER_MODE, whole = rows * (size_t)mesh->columns;
    memset(room, 0, row_bytes(mesh, batch));
    row->mesh = mesh;
    row->batch = batch;
    for (size_t i = 0; i < 2; i++) {
        row->values[i] = room + i * whole;
        row->spare[i] = room + 2 * whole + i * rows * LANES;
    }
}

Target target_at_node(const Mesh *mesh, const Node *node) {
    const Panel *panel = &mesh->panels[node->panel];
    const int *regions = panel->boundary->region;
    return (Target){.spot = node->spot,
                    .stretched = panel->stretched,
                    .node = node,
                    .regions = {regions[FRONT], regions[BACK]},
                    .region_count = scene_is_fluid(mesh->scene, regions[BACK]) ? 2 : 1,
                    .slack = panel->slack[OUT]};
}

static Pairing pair_with(Row *row, const Target *target, const Group *group) {
    Pairing pairing = {row, target, {.stride = (size_t)row->mesh->columns}};
    for (int i = 0; i < target->region_count; i++)
        if (group_sign(group, target->regions[i])) {
            pairing.media.wavenumber[pairing.media.count] =
                row->mesh->scene->media[target->regions[i]].wavenumber;
            pairing.media.values[pairing.media.count++] = row->values[i];
        }
    return pairing;
}

/* Up to LANES nodes in neighbouring columns. `factor` replaces their weights, unless it is zero. */
static void evaluate_nodes(const Pairing *pairing, int first, int count, double factor) {
    const Mesh *mesh = pairing->row->mesh;
    const Target *target = pairing->target;
    RingBlock block;
    bool stretched = false;
    double depth = 0;
    for (int lane = 0; lane < count; lane++) {
        const Node *node = &mesh->nodes[first + lane];
        const Panel *panel = &mesh->panels[node->panel];
        block_set(&block, lane, target, panel->stretched, node->spot.high,
                  spot_between(target->spot, node->spot), node->normal,
                  factor ? factor : node->weight);
        stretched |= panel->stretched;
        depth = larger(depth, pair_depth(pairing, panel));
    }
    block_close(&block, count, target, stretched);
    RingOutput output = pairing->media;
    for (int i = 0; i < output.count; i++)
        output.values[i] += first;
    ring_modes(&pairing->row->rings, &block, depth, &output);
}

/* Spare lanes spill zeros into the next columns, so runs must be taken in rising order. */
static void evaluate_run(const Pairing *pairing, int first, int end, double factor) {
    for (; first < end; first += LANES)
        evaluate_nodes(pairing, first, fewer(LANES, end - first), factor);
}

static void fill_group(const Pairing *pairing, const Group *group, double factor) {
    const Panel *panels = pairing->row->mesh->panels + group->first_panel;
    int run_start = group->first_column, run_end = run_start;
    for (const Panel *panel = panels; panel < panels + group->panel_count; panel++) {
        bool is_live = panel->last_mode >= pairing->row->batch.first;
        run_end = panel->first_node + panel->order;
        if (is_live && (factor || is_distant(pairing, panel)))
            continue;
        evaluate_run(pairing, run_start, panel->first_node, factor);
        run_start = run_end;
        if (is_live)
            integrate_close(pairing, panel);
    }
    evaluate_run(pairing, run_start, run_end, factor);
}

void row_sample(Row *row, const Target *target, double factor) {
    for (int i = 0; i < row->mesh->group_count; i++) {
        Pairing pairing = pair_with(row, target, &row->mesh->groups[i]);
        if (pairing.media.count)
            fill_group(&pairing, &row->mesh->groups[i], factor);
    }
}

void row_integrate(Row *row, const Target *target) {
    row_sample(row, target, 0);
}
