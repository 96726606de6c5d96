/* Over an impenetrable floor the field is that of the scene joined to its mirror image in free
 * space, plus (rigid) or minus (pressure release) the same for the mirrored wave. */
#include <math.h>

#include "tests/oracles/waves.h"

static double image_sign(const axiscat_problem *problem) {
    return problem->lower->kind == AXISCAT_RIGID ? 1 : -1;
}

static axiscat_wave mirrored(const axiscat_wave *wave) {
    axiscat_wave image = *wave;
    image.polar_deg = 180 - wave->polar_deg;
    image.position[2] = -wave->position[2];
    return image;
}

/* The hemisphere with its image, in `sphere`; no body at all for a flat floor. */
static axiscat_problem unfolded(const axiscat_problem *problem, axiscat_body *sphere) {
    axiscat_problem whole = {.frequency = problem->frequency, .upper = problem->upper};
    if (problem->body_count > 0) {
        const axiscat_body *body = problem->bodies;
        sphere->radius = body->outline ? body->outline->radius[0] : body->radius;
        sphere->material = body->material;
    } else if (problem->interface_count > 0) {
        sphere->radius = problem->interface->radius[0];
        sphere->material = *problem->lower;
    } else {
        return whole;
    }
    whole.bodies = sphere;
    whole.body_count = 1;
    return whole;
}

static FieldValue free_space_field(const axiscat_problem *whole, const axiscat_wave *wave,
                                   const double point[3]) {
    if (whole->body_count > 0)
        return mie.field(whole, wave, point);
    WideComplex k = fluid_of(whole, &whole->upper).wavenumber;
    return (FieldValue){(double complex)free_field(k, wave, point), 0, AXISCAT_UPPER};
}

static FieldValue floor_field(const axiscat_problem *problem, const axiscat_wave *wave,
                              const double point[3]) {
    if (point[2] < 0)
        return (FieldValue){NAN, NAN, EITHER_REGION};
    axiscat_body sphere = {.shape = AXISCAT_SPHERE};
    axiscat_problem whole = unfolded(problem, &sphere);
    axiscat_wave image = mirrored(wave);
    FieldValue value = free_space_field(&whole, wave, point);
    FieldValue echo = free_space_field(&whole, &image, point);

    /* A plane wave's reference field holds its reflection; a point source's does not. */
    value.total += image_sign(problem) * echo.total;
    value.scattered +=
        image_sign(problem) * (wave->kind == AXISCAT_PLANE_WAVE ? echo.scattered : echo.total);
    if (point[2] == 0)
        value.region = EITHER_REGION;
    else if (value.region == AXISCAT_FIRST_BODY && problem->body_count == 0)
        value.region = AXISCAT_LOWER;
    return value;
}

static double complex floor_far_field(const axiscat_problem *problem, const axiscat_wave *wave,
                                      Bearing toward) {
    axiscat_body sphere = {.shape = AXISCAT_SPHERE};
    axiscat_problem whole = unfolded(problem, &sphere);
    if (whole.body_count == 0)
        return 0;
    axiscat_wave image = mirrored(wave);
    return mie.far_field(&whole, wave, toward) +
           image_sign(problem) * mie.far_field(&whole, &image, toward);
}

const Oracle images = {floor_field, floor_far_field};
