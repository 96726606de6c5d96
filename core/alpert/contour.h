/* The generating curve from the axis to the end of the PML, and its graded mesh.
 *
 * Each smooth piece is graded toward both its ends. The mesh's parameter is counted in steps, with
 * node j at j + 1/2, so that no node lies on the axis or on a corner. */
#ifndef AXISCAT_ALPERT_CONTOUR_H
#define AXISCAT_ALPERT_CONTOUR_H

#include "core/alpert/grading.h"
#include "core/geometry/curve.h"

typedef struct {
    Curve curve;
    bool flat;        /* on z = 0 with the upper fluid above */
    double demand;    /* its claim on the nodes */
    int first, count; /* its nodes */
} Piece;

/* A point, reckoned from the nearer end of its piece: nodes come within 1e-20 of each other. */
typedef struct {
    const Piece *piece;
    double steps;           /* from the start of the piece */
    Complex anchor, offset; /* rho + i z, before the stretch */
    double rise[2];         /* Im rho, of the anchor and of the offset */
    Complex rho;            /* stretched */
    Complex normal;         /* n_rho + i n_z, into the upper fluid */
    Complex speed;          /* stretched length per step */
} Site;

/* A source ring as a target ring sees it. The steps are source less target, with all their
 * digits. */
typedef struct {
    Complex target_rho, rho;
    Complex rho_step;
    double z_step;
    Complex normal; /* of the source */
} Span;

/* The last piece is flat and holds the PML, whose power is also the grading. */
typedef struct {
    Piece *pieces;
    int piece_count;
    Site *nodes;
    int node_count;
    Pml pml;
} Contour;

enum { FEWEST_PER_PIECE = 2 };

/* Takes the pieces over, and shares the nodes among them by their demands. */
bool contour_build(Arena *arena, Piece *pieces, int piece_count, int node_count, Pml pml,
                   Contour *contour);

Site contour_site(const Contour *contour, const Piece *piece, double steps);

/* The point of a piece that is nearest to a ring. */
Site contour_foot(const Contour *contour, const Piece *piece, Complex ring);

/* A ring outside the PML, as a target. */
static inline Site site_of_ring(Complex ring) {
    return (Site){.anchor = ring, .rho = creal(ring)};
}

/* In steps from the axis. */
static inline double site_place(const Site *site) {
    return site->piece->first + site->steps;
}

Span span_between(const Site *target, const Site *source);

/* Sets `source` to the site `steps` further along the same piece, and moves the source of the span
 * from `base` to there. Unlike span_between this loses nothing to a short move. */
Span span_moved(const Contour *contour, Span to_base, const Site *base, double steps, Site *source);

/* delta^2. */
static inline Complex span_square(const Span *span) {
    return span->rho_step * span->rho_step + span->z_step * span->z_step;
}

/* n' . (r' - r) in the meridian plane. */
static inline Complex span_lift(const Span *span) {
    return creal(span->normal) * span->rho_step + cimag(span->normal) * span->z_step;
}

#endif
