#include "cli/reports/trials.h"

void trials_begin(trial_series *run) {
    const kw_driver *driver = &run->driver;
    if (run->as_json) {
        run->listed = json_array();
        return;
    }
    print_row("renderer", "%s%s", driver->renderer, driver->software ? ", in software" : "");
    if (driver->version) {
        print_row("OpenGL", "%s, from %s", driver->version, driver->vendor);
        print_row("limits",
                  "tessellation level %d, framebuffer %d px, %d buffer texels, %d sub-pixel bits",
                  driver->max_tessellation_level, driver->max_framebuffer_side,
                  driver->max_buffer_texels, driver->subpixel_bits);
    }
    print_line("  %-39s %9s %11s %10s %8s", "", "vertices", "vertex (px)", "chord (px)", "pixels");
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

bool trials_add(void *user, const kw_trial *trial) {
    trial_series *run = user;
    const kw_report *report = trial->report;
    const validation result = {trial->name, trial->scene, trial->camera, run->driver, *report};
    run->trials++;
    run->failures += !report->passed;
    run->worst.vertices += report->vertices;
    run->worst.pixels_differing += report->pixels_differing;
    run->worst.max_point_error = larger(run->worst.max_point_error, report->max_point_error);
    run->worst.max_chord_error = larger(run->worst.max_chord_error, report->max_chord_error);
    if (run->as_json) {
        run->out_of_memory |= json_array_append_new(run->listed, report_json(&result, "name")) != 0;
    } else if (report->passed) {
        print_line("  %-39s %9zu %11.5f %10.4f %8zu", trial->name, report->vertices,
                   report->max_point_error, report->max_chord_error, report->pixels_differing);
    } else {
        print_report(&result);
        char flags[CAMERA_FLAGS_SIZE];
        format_camera_flags(trial->camera, flags);
        print_row("view", "%s", flags);
    }
    return true;
}

static outcome print_trials_json(trial_series *run) {
    const kw_driver *driver = &run->driver;
    const json_member members[] = {
        {"name", text_json(run->name)},
        {"passed", json_boolean(run->failures == 0)},
        {"renderer", text_json(driver->renderer)},
        {"opengl", text_json(driver->version)},
        {"limits",
         !driver->version
             ? json_null()
             : json_pack("{si si si si}", "tessellation_level", driver->max_tessellation_level,
                         "framebuffer_side", driver->max_framebuffer_side, "buffer_texels",
                         driver->max_buffer_texels, "subpixel_bits", driver->subpixel_bits)},
        {"vertices", count_json(run->worst.vertices)},
        {"max_point_error_px", number_json(run->worst.max_point_error)},
        {"max_chord_error_px", number_json(run->worst.max_chord_error)},
        {"pixels_differing", count_json(run->worst.pixels_differing)},
        {"trials", run->out_of_memory ? NULL : json_incref(run->listed)},
        {0},
    };
    return print_json(object_json(members));
}

outcome trials_end(trial_series *run, kw_status status, const kw_error *error) {
    outcome result = check(status, error);
    if (result == DONE && run->as_json) {
        result = print_trials_json(run);
    } else if (result == DONE) {
        print_line("%s: %s in %zu of %zu views; vertices within %.3g px, chords within %.3g px",
                   run->name, run->failures ? "FAILED" : "passed",
                   run->failures ? run->failures : run->trials, run->trials,
                   run->worst.max_point_error, run->worst.max_chord_error);
    }
    json_decref(run->listed);
    return result == DONE && run->failures ? NOT_VALID : result;
}
