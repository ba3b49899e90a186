#include "cli/reports/sheet_summary.h"

json_t *sheet_json(const kw_sheet *sheet) {
    const double *paper = sheet->paper_size;
    const json_member members[] = {
        {"name", text_json(sheet->name)},
        {"paper", paper[0] > 0 ? json_pack("[ff]", paper[0], paper[1]) : json_null()},
        {"entities", count_json(sheet->entities)},
        {"viewports", count_json(sheet->viewports)},
        {"read", json_boolean(sheet->is_read)},
        {0},
    };
    return object_json(members);
}

void print_sheets(const json_t *sheets) {
    for (size_t i = 0; i < json_array_size(sheets); i++) {
        const json_t *sheet = json_array_get(sheets, i), *size = json_object_get(sheet, "paper");
        const size_t entities = count_at(sheet, "entities"),
                     viewports = count_at(sheet, "viewports");
        char paper[64] = "";
        if (json_is_array(size)) {
            snprintf(paper, sizeof paper, "%.5g x %.5g mm, ",
                     json_number_value(json_array_get(size, 0)),
                     json_number_value(json_array_get(size, 1)));
        }
        print_row(i == 0 ? "sheets" : "", "%s: %s%zu %s, %zu viewport%s%s",
                  json_string_value(json_object_get(sheet, "name")), paper, entities,
                  entities == 1 ? "entity" : "entities", viewports, plural(viewports),
                  json_is_true(json_object_get(sheet, "read")) ? " (this is the one read)" : "");
    }
}
