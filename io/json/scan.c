#include "io/json/scan.h"

#include <string.h>

static const char *skip_string(const char *at, const char *end) {
    for (at++; at < end && *at != '"'; at++) {
        at += *at == '\\' && at + 1 < end;
    }
    return at < end ? at + 1 : end;
}

static int depth_change(char letter) {
    return (letter == '{' || letter == '[') - (letter == '}' || letter == ']');
}

const char *kwi_json_skip_space(const char *at, const char *end) {
    while (at < end && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')) {
        at++;
    }
    return at;
}

const char *kwi_json_skip(const char *at, const char *end) {
    long depth = 0;
    do {
        depth += depth_change(*at);
        at = *at == '"' ? skip_string(at, end) : at + 1;
    } while (at < end && depth > 0);
    return at;
}

const char *kwi_json_next_key(const char *at, const char *end, long *depth) {
    while (at < end) {
        if (*at != '"') {
            *depth += depth_change(*at++);
            continue;
        }
        const char *after = kwi_json_skip_space(skip_string(at, end), end);
        if (*depth == 1 && after < end && *after == ':') {
            return at;
        }
        at = after;
    }
    return end;
}

bool kwi_json_is_key(const char *quote, const char *end, const char *key) {
    const size_t size = strlen(key);
    return (size_t)(end - quote) > size && memcmp(quote, key, size) == 0;
}
