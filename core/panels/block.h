/* Gathers the source points of one target into blocks for the ring integrals. */
#ifndef AXISCAT_PANELS_BLOCK_H
#define AXISCAT_PANELS_BLOCK_H

#include "core/panels/row.h"

/* `point` and `step`, from the target to it, are in the plane of the source's panel. */
static inline void block_set(RingBlock *block, int lane, const Target *target, bool stretched,
                             Complex point, Complex step, Complex normal, Complex weight) {
    double target_height = cimag(target->spot.high), across = cimag(step), up = 0;
    if (stretched != target->stretched) {
        across = stretched ? cimag(point) : -target_height;
        up = stretched ? -target_height : cimag(point);
    } else if (!stretched) {
        up = across;
        across = 0;
    }
    block->rho[0][lane] = larger(creal(point), 0);
    block->rho[1][lane] = stretched ? cimag(point) : 0;
    block->rho_step[0][lane] = creal(step);
    block->rho_step[1][lane] = across;
    block->z_step[lane] = up;
    block->normal_rho[lane] = creal(normal);
    block->normal_z[lane] = cimag(normal);
    block->weight[0][lane] = creal(weight);
    block->weight[1][lane] = cimag(weight);
}

/* Completes a block whose first `count` lanes are set. */
static inline void block_close(RingBlock *block, int count, const Target *target, bool stretched) {
    block->target_rho = target->stretched ? target->spot.high : creal(target->spot.high);
    block->stretched = stretched || target->stretched;
    for (int lane = count; count > 0 && lane < LANES; lane++) {
        for (int part = 0; part < 2; part++) {
            block->rho[part][lane] = block->rho[part][0];
            block->rho_step[part][lane] = block->rho_step[part][0];
            block->weight[part][lane] = 0;
        }
        block->z_step[lane] = block->z_step[0];
        block->normal_rho[lane] = block->normal_z[lane] = 0;
    }
}

/* What a target wants from a group of panels: the media of the regions that they share. */
typedef struct {
    Row *row;
    const Target *target;
    RingOutput media; /* its values are the first columns of the row */
} Pairing;

/* Every depth needs rules of its own, so slack is taken in large steps. */
static inline double coarsely(double slack) {
    return slack < 0 ? slack : 3 * (int)(slack / 3);
}

/* The accuracy that the pair needs, never so low that the matrix suffers. */
static inline double pair_depth(const Pairing *pairing, const Panel *panel) {
    const double least_depth = 7;
    return larger(pairing->row->mesh->depth - coarsely(pairing->target->slack + panel->slack[IN]),
                  least_depth);
}

/* Whether the panel's own nodes integrate the kernel well enough. */
bool is_distant(const Pairing *pairing, const Panel *panel);

/* Integrates the kernel against the panel's interpolating polynomials, into its columns. */
void integrate_close(const Pairing *pairing, const Panel *panel);

#endif
