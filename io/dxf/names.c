#include "io/dxf/names.h"

#include "io/text/ascii.h"
#include "io/text/decode.h"

#include <assert.h>
#include <string.h>

/* The slot that has the name, or the free one for it. The hash is FNV-1a. */
static size_t *slot_for(const dxf_names *names, dxf_text name) {
    assert(names->list.count < names->slot_count); /* or the search might not end */
    uint64_t hash = UINT64_C(14695981039346656037);
    for (size_t i = 0; i < name.length; i++) {
        hash = (hash ^ (uint64_t)kwi_lower(name.start[i])) * UINT64_C(1099511628211);
    }
    for (hash ^= hash >> 32;; hash++) {
        size_t *slot = &names->slots[hash & (names->slot_count - 1)];
        if (*slot == 0 || kwi_dxf_same(names->list.items[*slot - 1], name)) {
            return slot;
        }
    }
}

static bool grow(dxf_names *names) {
    const size_t count = names->slot_count ? 2 * names->slot_count : 64;
    size_t *slots = calloc(count, sizeof *slots);
    if (!slots) {
        return false;
    }
    free(names->slots);
    names->slots = slots;
    names->slot_count = count;
    for (size_t i = 0; i < names->list.count; i++) {
        *slot_for(names, names->list.items[i]) = i + 1;
    }
    return true;
}

bool kwi_dxf_name_index(dxf_names *names, dxf_text name, size_t *index) {
    if (2 * names->list.count >= names->slot_count && !grow(names)) {
        return false;
    }
    size_t *slot = slot_for(names, name);
    if (*slot == 0) {
        if (!KWI_PUSH(names->list, name)) {
            return false;
        }
        *slot = names->list.count;
    }
    *index = *slot - 1;
    return true;
}

bool kwi_dxf_find_name(const dxf_names *names, dxf_text name, size_t *index) {
    const size_t slot = names->slot_count ? *slot_for(names, name) : 0;
    *index = slot ? slot - 1 : 0;
    return slot != 0;
}

void kwi_dxf_names_free(dxf_names *names) {
    KWI_RELEASE(names->list);
    free(names->slots);
}

/* The character that \U+XXXX at `at` stands for, or 0. */
static unsigned long escaped_character(const char *at) {
    if (strncmp(at, "\\U+", 3) != 0 || strspn(at + 3, "0123456789abcdefABCDEF") < 4) {
        return 0;
    }
    const char digits[5] = {at[3], at[4], at[5], at[6], 0};
    const unsigned long code = strtoul(digits, NULL, 16);
    return code >= 0x80 && (code < 0xd800 || code >= 0xe000) ? code : 0;
}

/* Before R2007, a character outside the code page is written as an escape. */
static void unescape(char *text) {
    const char *from = text;
    while (*from) {
        const unsigned long code = escaped_character(from);
        if (code == 0) {
            *text++ = *from++;
            continue;
        }
        if (code >= 0x800) {
            *text++ = (char)(0xe0 | code >> 12);
        }
        *text++ = (char)((code >= 0x800 ? 0x80 : 0xc0) | (code >> 6 & 0x3f));
        *text++ = (char)(0x80 | (code & 0x3f));
        from += strlen("\\U+XXXX");
    }
    *text = 0;
}

/* Many writers put UTF-8 under any code page's name, and other text is rarely valid as UTF-8. */
kw_status kwi_dxf_decode_text(dxf_text given, const char *encoding, char **decoded,
                              kw_error *error) {
    kwi_buffer text = {0};
    kw_status status = KW_OK;
    if (kwi_is_utf8(given.start, given.length)) {
        kwi_buffer_add(&text, given.start, given.length);
    } else {
        status = kwi_decode(given.start, given.length, encoding, &text, error);
    }
    if (status == KW_ERROR_FORMAT) { /* an unknown code page is no reason to lose the drawing */
        status = kwi_decode(given.start, given.length, "UTF-8", &text, error);
    }
    kwi_buffer_add(&text, "", 1);
    status = status == KW_OK ? kwi_buffer_status(&text, error) : status;
    if (status != KW_OK) {
        kwi_buffer_free(&text);
        return status;
    }
    *decoded = text.bytes;
    return KW_OK;
}

kw_status kwi_dxf_decode_name(dxf_text name, const char *encoding, char **decoded,
                              kw_error *error) {
    KWI_TRY(kwi_dxf_decode_text(name, encoding, decoded, error));
    unescape(*decoded);
    return KW_OK;
}
