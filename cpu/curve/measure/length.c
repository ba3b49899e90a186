/* Arc length, and the parameters at given lengths. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/base/vector.h"
#include "cpu/curve/measure/options.h"
#include "cpu/curve/measure/piece_length.h"

typedef struct station {
    double length;
    size_t index; /* in the caller's arrays */
} station;

typedef struct length_sum {
    double precision;    /* as a part of the length */
    double length, lost; /* Kahan's sum: a million pieces add no more rounding than one */
    const station *stations;
    size_t stations_left;
    double *parameters;
} length_sum;

static kwi_walk_action add_piece(void *user, const kwi_piece *piece) {
    length_sum *sum = user;
    kwi_piece_length length;
    if (!kwi_measure_piece(piece, sum->precision, &length)) {
        return KWI_HALVE;
    }
    const double added = length.value * piece->scale - sum->lost, reached = sum->length + added;
    for (; sum->stations_left > 0 && sum->stations->length < reached; sum->stations_left--) {
        if (!piece->final && !kwi_piece_has_even_weights(piece)) {
            return KWI_HALVE;
        }
        const station *next = sum->stations++;
        const double t = kwi_piece_parameter_at_length(piece, length,
                                                       (next->length - sum->length) / piece->scale);
        sum->parameters[next->index] =
            kwi_min(piece->part[0] + t * (piece->part[1] - piece->part[0]), piece->part[1]);
    }
    sum->lost = (reached - sum->length) - added;
    sum->length = reached;
    return KWI_NEXT;
}

/* A rough length turns the tolerance into a part of the length, which every piece then keeps. Half
 * of it is left for placing a station. */
static length_sum measure(const kw_curve *curve, const kw_measure_options *options) {
    length_sum sum = {.precision = 0.5e-10};
    if (options->tolerance > 0) {
        /* 2.1 is twice the rough length with its error, and 100 keeps the precision under 1%. */
        length_sum rough = {.precision = 1e-2};
        kwi_walk_pieces(curve, options->range, add_piece, &rough);
        sum.precision = options->tolerance / kwi_max(2.1 * rough.length, 100 * options->tolerance);
    }
    kwi_walk_pieces(curve, options->range, add_piece, &sum);
    return sum;
}

kw_status kw_curve_length(const kw_curve *curve, const kw_measure_options *given, double *length,
                          kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    *length = measure(curve, &options).length;
    return KW_OK;
}

static int by_length(const void *a, const void *b) {
    const double first = ((const station *)a)->length, second = ((const station *)b)->length;
    return (first > second) - (first < second);
}

/* `lengths` may be the same array as `parameters`. */
static kw_status place(const kw_curve *curve, const double range[2], double precision,
                       const double *lengths, size_t count, double *parameters, kw_error *error) {
    station *stations = kwi_allocate(count, sizeof *stations);
    if (!stations) {
        return KWI_NO_MEMORY(error);
    }
    bool sorted = true;
    for (size_t i = 0; i < count; i++) {
        stations[i] = (station){lengths[i], i};
        sorted = sorted && (i == 0 || stations[i - 1].length <= stations[i].length);
        parameters[i] = range[1]; /* stays for those at the very end */
    }
    if (!sorted) {
        qsort(stations, count, sizeof *stations, by_length);
    }
    length_sum sum = {.precision = precision,
                      .stations = stations,
                      .stations_left = count,
                      .parameters = parameters};
    kwi_walk_pieces(curve, range, add_piece, &sum);
    free(stations);
    return KW_OK;
}

kw_status kw_curve_parameters_at_lengths(const kw_curve *curve, const kw_measure_options *given,
                                         const double *lengths, size_t count, double *parameters,
                                         kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    const length_sum whole = measure(curve, &options);
    const double slack = kwi_max(options.tolerance, (2 * whole.precision + 1e-14) * whole.length);
    for (size_t i = 0; i < count; i++) {
        if (!(lengths[i] >= -slack && lengths[i] <= whole.length + slack)) {
            return KWI_FAIL(error, KW_ERROR_DOMAIN,
                            "index %zu: length %s is outside the curve's [0, %s]", i,
                            KWI_NUMBER(lengths[i]), KWI_NUMBER(whole.length));
        }
    }
    return place(curve, options.range, whole.precision, lengths, count, parameters, error);
}

kw_status kw_curve_divide(const kw_curve *curve, const kw_measure_options *given, size_t count,
                          double *parameters, kw_error *error) {
    kw_measure_options options;
    KWI_TRY(kwi_measure_options(curve, given, &options, error));
    if (count < 2) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "equal distances need at least 2 points, not %zu",
                        count);
    }
    const length_sum whole = measure(curve, &options);
    for (size_t i = 0; i < count; i++) {
        parameters[i] = whole.length * ((double)i / (double)(count - 1));
    }
    KWI_TRY(place(curve, options.range, whole.precision, parameters, count, parameters, error));
    parameters[0] = options.range[0];
    parameters[count - 1] = options.range[1];
    return KW_OK;
}
