/* An incident wave, and its reference field: what the solver takes out of the total field in each
 * region, so that the rest is outgoing. For a plane wave that is the flat interface's solution in
 * the two half-spaces; for a point source, its free field in its own region; elsewhere nothing. */
#ifndef AXISCAT_WAVES_WAVE_H
#define AXISCAT_WAVES_WAVE_H

#include "core/geometry/scene.h"
#include "core/waves/plane_wave.h"

typedef struct {
    bool is_plane;
    Complex heading; /* exp(iA); the wave is even about its azimuth A */
    PlaneWave plane;
    const double *position; /* of a point source: x, y, z */
    Complex ring;           /* and rho + i z */
    Location location;
} Wave;

/* All but the location, which needs the scene. */
Wave wave_from(const axiscat_wave *given, const Medium media[2]);

/* `place` is a region, for the field that the solver takes out, or a label, for the one that
 * `scattered` is defined by. Half-spaces have the same number either way. */
static inline bool wave_has_reference(const Wave *wave, int place, bool by_label) {
    if (wave->is_plane)
        return region_is_half_space(place);
    return place == (by_label ? wave->location.label : wave->location.region);
}

/* The reference field of a place that has one. NaN at a point source. */
Complex wave_reference(const Wave *wave, const Scene *scene, int place, const double point[3]);

#endif
