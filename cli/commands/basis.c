/* knotwork basis: basis functions as numbers, plots and curves. */
#include "cli/arguments/lists.h"
#include "cli/drawing/device.h"
#include "cli/drawing/flags.h"
#include "cli/files.h"
#include "cli/plot/plot.h"
#include "cli/reports/csv.h"

#include <stdlib.h>
#include <strings.h>

typedef struct basis_settings {
    optional_index degree, derivative;
    number_list knots, at, ordinates;
    bool greville, matrix, mask;
    const char *output;
    int side, backend;
    kw_camera size;
} basis_settings;

static outcome print_values(const basis_settings *settings, const kw_basis *basis, size_t count) {
    kw_basis_table *table = NULL;
    kw_error error;
    TRY(check(kw_basis_table_create(basis, settings->at.values, settings->at.count,
                                    (int)settings->derivative.value, (kw_side)settings->side,
                                    &table, &error),
              &error));
    printf("u");
    for (size_t i = 0; i < count; i++) {
        printf(",N%zu", i);
    }
    printf("\n");
    for (size_t row = 0, first = 0; row < settings->at.count; row++) {
        const double *values = kw_basis_table_row(table, row, &first);
        print_cell(settings->at.values[row], ',');
        for (size_t i = 0; i < count; i++) {
            const bool active = i >= first && i - first <= (size_t)basis->degree;
            print_cell(active ? values[i - first] : 0, i + 1 < count ? ',' : '\n');
        }
    }
    kw_basis_table_destroy(table);
    return DONE;
}

static void print_numbered(const char *header, const double *values, size_t rows, size_t columns) {
    puts(header);
    for (size_t i = 0; i < rows; i++) {
        printf("%zu,", i);
        print_cells(values + i * columns, columns);
    }
}

static outcome print_uniform(int degree, bool as_mask) {
    double values[(KW_MAX_DEGREE + 1) * (KW_MAX_DEGREE + 1)];
    const size_t order = (size_t)degree + 1;
    kw_error error;
    TRY(check((as_mask ? kw_two_scale_mask : kw_uniform_matrix)(degree, values, &error), &error));
    if (as_mask) {
        print_numbered("k,mask", values, order + 1, 1);
        return DONE;
    }
    printf("power");
    for (size_t i = 0; i < order; i++) {
        printf(",N%zu", i);
    }
    print_numbered("", values, order, order);
    return DONE;
}

/* A derivative of one basis function, over its support. It stays NULL if that is empty. */
static kw_status make_graph(const kw_basis *basis, size_t index, int derivative, kw_curve **graph,
                            kw_error *error) {
    kw_curve *plain = NULL;
    kw_status status = kw_basis_graph(basis, index, &plain, error);
    if (status != KW_OK) {
        return status == KW_ERROR_DOMAIN ? KW_OK : status;
    }
    kw_curve_desc desc = KW_CURVE_DESC_INIT;
    kw_curve_describe(plain, &desc);
    double ordinates[2 * KW_MAX_DEGREE + 2] = {0};
    for (size_t i = 0; i < desc.point_count; i++) {
        ordinates[i] = desc.points[3 * i + 1];
    }
    const kw_basis own = kw_curve_basis(plain);
    status = kw_function_graph(&own, ordinates, desc.point_count, derivative, graph, error);
    kw_curve_destroy(plain);
    return status;
}

static outcome save_graphs(kw_curve *const *graphs, size_t count, const char *path) {
    const kw_save_options options = {.size = sizeof options, .on_warning = print_warning};
    kw_scene *scene = NULL;
    kw_error error;
    kw_status status = kw_scene_create(&scene, &error);
    for (size_t i = 0; i < count && status == KW_OK; i++) {
        status = graphs[i] ? kw_scene_add_curve(scene, graphs[i], NULL, &error) : KW_OK;
    }
    status = status == KW_OK ? kw_scene_save(scene, path, &options, &error) : status;
    kw_scene_destroy(scene);
    return check(status, &error);
}

static outcome write_graphs(const basis_settings *settings, const kw_basis *basis,
                            size_t functions) {
    const number_list *ordinates = &settings->ordinates;
    const bool is_plot = strcasecmp(file_extension(settings->output), ".png") == 0;
    if (is_plot && ordinates->count) {
        return REFUSE("--ordinates makes a curve: write it with -o OUT.json, and render that");
    }
    const size_t count = ordinates->count ? 1 : functions;
    const int derivative = (int)settings->derivative.value;
    kw_curve **graphs = calloc(count + 1, sizeof(kw_curve *));
    if (!graphs) {
        return NO_MEMORY();
    }
    kw_error error;
    outcome result = DONE;
    for (size_t i = 0; i < count && result == DONE; i++) {
        result =
            check(ordinates->count ? kw_function_graph(basis, ordinates->values, ordinates->count,
                                                       derivative, graphs, &error)
                                   : make_graph(basis, i, derivative, graphs + i, &error),
                  &error);
    }
    if (result == DONE) {
        result = is_plot ? plot_graphs(basis, derivative, graphs, count, &settings->size,
                                       settings->backend, settings->output)
                         : save_graphs(graphs, count, settings->output);
    }
    for (size_t i = 0; i < count; i++) {
        kw_curve_destroy(graphs[i]);
    }
    free((void *)graphs);
    return result;
}

static outcome check_choices(const basis_settings *settings) {
    const int uniform = settings->matrix + settings->mask;
    const int tables = uniform + settings->greville + (settings->at.count > 0);
    if (!settings->degree.given) {
        return REFUSE("basis needs --degree P");
    }
    if (tables > 1 || (tables == 0 && !settings->output)) {
        return REFUSE("basis needs -o, or exactly one of --at, --greville, --matrix and --mask");
    }
    if (uniform && (settings->knots.count || settings->output)) {
        return REFUSE("--matrix and --mask are for uniform knots, and take no --knots or -o");
    }
    if (!uniform && !settings->knots.count) {
        return REFUSE("basis needs the full knot list: --knots A,B,...");
    }
    if (settings->ordinates.count && !settings->output) {
        return REFUSE("--ordinates makes a curve: add -o OUT.json");
    }
    if (settings->derivative.given && !settings->at.count && !settings->output) {
        return REFUSE("--derivative is for --at and -o");
    }
    return DONE;
}

static outcome run(const void *given, operands inputs) {
    const basis_settings *settings = given;
    TRY(check_choices(settings));
    TRY(check_output(settings->output, NULL, inputs));
    const kw_basis basis = {(int)settings->degree.value, settings->knots.count,
                            settings->knots.values};
    if (settings->matrix || settings->mask) {
        return print_uniform(basis.degree, settings->mask);
    }
    double *abscissae = calloc(basis.knot_count + 1, sizeof *abscissae);
    kw_error error;
    /* This also checks the knots, before anything counts on them. */
    const outcome result =
        abscissae ? check(kw_basis_greville(&basis, abscissae, &error), &error) : NO_MEMORY();
    const size_t count = basis.knot_count - settings->degree.value - 1;
    if (result == DONE && settings->greville) {
        print_numbered("function,u", abscissae, count, 1);
    }
    free(abscissae);
    TRY(result);
    if (settings->at.count) {
        TRY(print_values(settings, &basis, count));
    }
    return settings->output ? write_graphs(settings, &basis, count) : DONE;
}

#define FIELD(name) .offset = offsetof(basis_settings, name)

static const flag flags[] = {
    {"--degree", "P", "From 0 to 25.", read_index, FIELD(degree), .high = KW_MAX_DEGREE},
    {"--knots", "A,B,...", "The full knot list.", read_comma_list, FIELD(knots)},
    {"--at", "U", "Print every function at this parameter. May be repeated.", read_repeated,
     FIELD(at)},
    {"--derivative", "K", "Print, plot or write that derivative.", read_index, FIELD(derivative),
     .high = 1000},
    {"--side", "right|left", "Which span gives the value at a knot. Default: right.", read_choice,
     FIELD(side)},
    {"--greville", NULL, "Print the Greville abscissae.", read_switch, FIELD(greville)},
    {"--matrix", NULL, "Print the matrix form of a uniform span.", read_switch, FIELD(matrix)},
    {"--mask", NULL, "Print the two-scale (subdivision) mask.", read_switch, FIELD(mask)},
    {"--output", "PATH",
     "A .png gets a labelled plot, and a scene file the graphs as exact curves.", read_text,
     FIELD(output), .letter = 'o'},
    {"--ordinates", "A,B,...", "Write the graph of the function with these coefficients.",
     read_comma_list, FIELD(ordinates)},
    {"--size", "WxH", "Of the plot. Default: 960x480.", read_size, FIELD(size)},
    {"--backend", BACKEND_CHOICES, "What draws the plot, as for render.", read_choice,
     FIELD(backend)},
    {0},
};

static const example examples[] = {
    {"basis --degree 2 --knots 0,0,0,1,2,2,2 --at 0.6", "The four functions at one parameter."},
    {"basis --degree 2 --knots 0,0,0,1,2,2,2 -o plot.png", "A labelled plot of them."},
    {"basis --degree 3 --matrix", "The uniform cubic matrix."},
    {0},
};

const command basis_command = {
    .name = "basis",
    .usage = "--degree P --knots A,B,... [FLAG...]",
    .summary = "Print or plot B-spline basis functions",
    .description = "Prints the basis functions of a degree on a knot list as CSV, plots them, or "
                   "writes their graphs as curves.",
    .groups = (const flag_group[]){{"Flags", flags, 0}, {0}},
    .examples = examples,
    .settings_size = sizeof(basis_settings),
    .run = run,
};
