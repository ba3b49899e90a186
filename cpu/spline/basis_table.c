/* Basis values: at one parameter, or kept for many. */
#include "cpu/base/array.h"
#include "cpu/base/error.h"
#include "cpu/spline/basis.h"
#include "cpu/spline/cox_de_boor.h"

#include <math.h>

struct kw_basis_table {
    size_t rows, columns, functions;
    size_t *firsts; /* the first function of each row */
    double *values;
};

static kw_status fill_row(kwi_basis basis, double u, int derivative, kw_side side, size_t *first,
                          double *values, kw_error *error) {
    size_t span = 0;
    KWI_TRY(kwi_basis_locate(basis, &u, side, &span, error));
    kwi_basis_values(basis.degree, kwi_span_knots(basis, span), u, derivative, values);
    *first = span - (size_t)basis.degree;
    for (int i = 0; i <= basis.degree; i++) {
        if (!isfinite(values[i])) {
            return KWI_FAIL(error, KW_ERROR_LIMIT, "derivative %d at %s is too large for a double",
                            derivative, KWI_NUMBER(u));
        }
    }
    return KW_OK;
}

kw_status kw_basis_evaluate(const kw_basis *given, double u, int derivative, kw_side side,
                            size_t *first, double *values, kw_error *error) {
    kwi_basis basis;
    KWI_TRY(kwi_basis_read(given, &basis, error));
    KWI_TRY(kwi_check_derivative(derivative, error));
    return fill_row(basis, u, derivative, side, first, values, error);
}

kw_status kw_basis_table_create(const kw_basis *given, const double *parameters, size_t count,
                                int derivative, kw_side side, kw_basis_table **table,
                                kw_error *error) {
    *table = NULL;
    kwi_basis basis;
    KWI_TRY(kwi_basis_read(given, &basis, error));
    KWI_TRY(kwi_check_derivative(derivative, error));
    KWI_TRY(kwi_accept_parameters(basis, parameters, count, error));
    kw_basis_table *made = malloc(sizeof *made);
    if (!made) {
        return KWI_NO_MEMORY(error);
    }
    const size_t columns = (size_t)basis.degree + 1;
    *made = (kw_basis_table){count, columns, basis.count, kwi_allocate(count, sizeof(size_t)),
                             kwi_allocate(count, columns * sizeof(double))};
    kw_status status = made->firsts && made->values ? KW_OK : KWI_NO_MEMORY(error);
    for (size_t i = 0; i < count && status == KW_OK; i++) {
        status = fill_row(basis, parameters[i], derivative, side, made->firsts + i,
                          made->values + i * columns, error);
    }
    if (status != KW_OK) {
        kw_basis_table_destroy(made);
        return status;
    }
    *table = made;
    return KW_OK;
}

void kw_basis_table_destroy(kw_basis_table *table) {
    if (table) {
        free(table->firsts);
        free(table->values);
        free(table);
    }
}

const double *kw_basis_table_row(const kw_basis_table *table, size_t row, size_t *first) {
    if (row >= table->rows) {
        return NULL;
    }
    *first = table->firsts[row];
    return table->values + row * table->columns;
}

kw_status kw_basis_table_apply(const kw_basis_table *table, const double *points,
                               size_t point_count, size_t dimension, double *values,
                               kw_error *error) {
    if (point_count != table->functions) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the table is for %zu points, not %zu",
                        table->functions, point_count);
    }
    for (size_t row = 0; row < table->rows; row++) {
        const double *coefficients = table->values + row * table->columns;
        const double *first = points + table->firsts[row] * dimension;
        for (size_t c = 0; c < dimension; c++) {
            double sum = 0;
            for (size_t i = 0; i < table->columns; i++) {
                sum += coefficients[i] * first[i * dimension + c];
            }
            values[row * dimension + c] = sum;
        }
    }
    return KW_OK;
}
