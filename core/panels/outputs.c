#include "core/panels/outputs.h"

#include "core/kernel/vector.h"
#include "core/math/gauss.h"

#include <string.h>

/* The panel that holds a boundary's parameter t, and its own parameter there. */
static const Panel *panel_at(const Mesh *mesh, int boundary, double *t) {
    int end = *t > 0;
    double from_end = end ? 1 - *t : 1 + *t;
    const Panel *panel = &mesh->panels[mesh->first_panel_of[boundary]];
    while (panel->cut[1].from[1] > 0 &&
           (end ? panel->cut[1].from[1] >= from_end : panel->cut[1].from[0] < from_end))
        panel++;
    double start = panel->cut[0].from[end], stop = panel->cut[1].from[end];
    *t = clamp(2 * (from_end - start) / (stop - start) - 1, -1, 1);
    return panel;
}

static void interpolate(const Traces *traces, const Ring *ring, Complex *modes, Answer *answer) {
    double t = ring->location.foot.t, basis[MAX_ORDER];
    const Panel *panel = panel_at(traces->mesh, ring->location.boundary, &t);
    Side side = panel->boundary->region[FRONT] == ring->location.region ? FRONT : BACK;
    gauss_basis(gauss_rule(panel->order), t, basis);
    for (int wave = 0; wave < traces->task->wave_count; wave++) {
        for (int mode = 0; mode < traces->batch.count; mode++) {
            const double *slot = traces_slot(traces, mode, wave, side);
            bool vanishes = creal(ring->point) == 0 && traces->batch.first + mode > 0;
            modes[mode] = 0;
            for (int j = 0; j < panel->order && !vanishes; j++)
                modes[mode] +=
                    basis[j] * trace_read(slot, traces->mesh, panel->first_node + j).value;
        }
        answer_add_ring(answer, wave, ring, traces->batch, modes);
    }
}

void output_ring(const Traces *traces, const Ring *ring, Row *row, Answer *answer) {
    int region = ring->location.region;
    Complex *modes = (Complex *)row->spare[0];
    if (!scene_is_fluid(traces->mesh->scene, region))
        return;
    if (ring->location.on_boundary) {
        interpolate(traces, ring, modes, answer);
        return;
    }
    row_integrate(row,
                  &(Target){{ring->point, 0}, .regions = {region}, .region_count = 1, .slack = 1});
    for (int wave = 0; wave < traces->task->wave_count; wave++) {
        for (int mode = 0; mode < traces->batch.count; mode++)
            modes[mode] =
                traces_potential(traces, row, row_mode(row, 0, mode), region, mode, wave, false);
        answer_add_ring(answer, wave, ring, traces->batch, modes);
    }
}

/* By reciprocity, with w the flat interface's field for a wave from the direction of observation,
 * which is in a fluid of density d:
 *   F = d / (4 pi) * sum over the half-spaces j of sign * int (u dw_j/dn / d_j - w_j q) dS.
 * The flat part drops out. This writes the factors of u and du/dn at a node into the row. */
static void weigh_node(const Traces *traces, const PlaneWave *test, int column,
                       const Complex *rings, Row *row) {
    const Mesh *mesh = traces->mesh;
    const Medium *media = mesh->scene->media;
    const Node *node = &mesh->nodes[column];
    const int *regions = mesh->panels[node->panel].boundary->region;
    Trace for_value = {0}, for_slope = {0};
    for (Side side = FRONT; side <= BACK; side++) {
        int region = regions[side];
        if (!region_is_half_space(region) || !medium_is_fluid(&media[region]))
            continue;
        Trace profile = plane_wave_profile(test, region, cimag(node->spot.high));
        double factor =
            (side == FRONT ? 0.5 : -0.5) * media[test->home].density * creal(node->weight);
        for_value.value += profile.value * (factor / media[region].density);
        for_value.slope += profile.slope * (factor / media[region].density);
        for_slope.value += profile.value * (factor / media[regions[FRONT]].density);
    }
    for (int mode = 0; mode < traces->batch.count; mode++)
        trace_write(row_mode(row, 0, mode), mesh, column,
                    (Trace){plane_wave_mode(test, for_value, rings + mode, node->normal).slope,
                            for_slope.value * rings[mode + 1]});
}

static void weigh_direction(const Traces *traces, const PlaneWave *test, Row *row) {
    const Mesh *mesh = traces->mesh;
    Complex *rings = (Complex *)row->spare[0];
    double rho = NAN;
    for (int column = 0; column < mesh->columns; column++) {
        const Node *node = &mesh->nodes[column];
        if (node->panel < 0 || mesh->panels[node->panel].boundary->flat)
            continue;
        if (creal(node->spot.high) != rho)
            plane_wave_rings(test, rho = creal(node->spot.high), traces->batch, rings);
        weigh_node(traces, test, column, rings, row);
    }
}

static const Complex *far_modes(const Traces *traces, int wave, Row *row) {
    const Mesh *mesh = traces->mesh;
    Complex *modes = (Complex *)row->spare[0];
    for (int mode = 0; mode < traces->batch.count; mode++) {
        modes[mode] = 0;
        for (const Group *group = mesh->groups; group < mesh->groups + mesh->group_count; group++)
            if (!group->flat)
                modes[mode] += row->rings.loops->potential(
                    row_mode(row, 0, mode) + group->first_column,
                    traces_slot(traces, mode, wave, TOTAL) + group->first_column,
                    (size_t)mesh->columns, group->column_count);
    }
    return modes;
}

void output_direction(const Traces *traces, int direction, Row *row, Answer *answer) {
    weigh_direction(traces, &traces->task->directions[direction], row);
    for (int wave = 0; wave < traces->task->wave_count; wave++)
        answer_add_direction(answer, wave, direction, traces->batch, far_modes(traces, wave, row));
}

void output_backscatter(const Traces *traces, int wave, Row *row, Answer *answer) {
    if (!task_has_backscatter(traces->task, &traces->task->waves[wave]))
        return;
    weigh_direction(traces, &traces->task->waves[wave].plane, row);
    answer_add_backscatter(answer, wave, traces->batch, far_modes(traces, wave, row));
}
