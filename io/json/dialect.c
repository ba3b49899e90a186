/* Whose JSON this is, from its top-level keys. It is not parsed, so a broken file is told too. */
#include "io/json/json.h"
#include "io/json/scan.h"
#include "io/text/ascii.h"

/* KW_FORMAT_AUTO if it is no JSON object. */
static kw_format dialect_of(const char *bytes, size_t size) {
    const char *end = bytes + size, *at = kwi_skip_space(bytes, end);
    if (at == end || *at != '{') {
        return KW_FORMAT_AUTO;
    }
    kw_format format = KW_FORMAT_SCENE;
    long depth = 0;
    for (; (at = kwi_json_next_key(at, end, &depth)) < end; at = kwi_json_skip(at, end)) {
        if (kwi_json_is_key(at, end, "\"knotwork\"") || kwi_json_is_key(at, end, "\"curves\"") ||
            kwi_json_is_key(at, end, "\"surfaces\"") || kwi_json_is_key(at, end, "\"parts\"") ||
            kwi_json_is_key(at, end, "\"fills\"")) {
            return KW_FORMAT_SCENE;
        }
        format = kwi_json_is_key(at, end, "\"shape\"") ? KW_FORMAT_GEOMDL : format;
        format = kwi_json_is_key(at, end, "\"control_points\"") ? KW_FORMAT_TINYSPLINE : format;
    }
    return format;
}

bool kwi_json_recognise(const char *bytes, size_t size) {
    return dialect_of(bytes, size) == KW_FORMAT_SCENE;
}

bool kwi_geomdl_recognise(const char *bytes, size_t size) {
    return dialect_of(bytes, size) == KW_FORMAT_GEOMDL;
}

bool kwi_tinyspline_recognise(const char *bytes, size_t size) {
    return dialect_of(bytes, size) == KW_FORMAT_TINYSPLINE;
}
