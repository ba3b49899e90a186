/* The inline codes of text, through to glyphs in a scene. The input is the text of one entity, and
 * its size picks the entity. */
#include "fuzz/harness.h"

#include "cpu/base/array.h"
#include "io/text/buffer.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const entities[] = {
        "MTEXT\n40\n1\n",
        "MTEXT\n40\n2\n41\n12\n71\n5\n90\n19\n",
        "MTEXT\n40\n1\n41\n6\n71\n9\n73\n2\n",
        "MTEXT\n40\n1\n",
        "TEXT\n40\n1\n72\n5\n11\n9\n",
        "DIMENSION\n14\n9\n20\n1\n",
        "TOLERANCE\n",
    };
    const size_t kind = size % KWI_COUNT_OF(entities);
    kwi_buffer file = {0};
    kwi_buffer_print(&file, "0\nSECTION\n2\nENTITIES\n0\n%s1\n", entities[kind]);
    for (size_t i = 0; i < size; i++) {
        kwi_buffer_add(&file, bytes[i] == '\n' || bytes[i] == '\r' ? (const void *)" " : bytes + i,
                       1);
    }
    kwi_buffer_add_text(&file,
                        kind == 3 ? "\n101\nEmbedded Object\n41\n3\n71\n1\n72\n3\n44\n5" : "");
    kwi_buffer_add_text(&file, "\n0\nENDSEC\n0\nEOF\n");
    while (file.size % 16 != 0 && !file.failed) { /* such a size is read as drawn */
        kwi_buffer_add_text(&file, "\n");
    }
    require(!file.failed, "there is memory", "");
    load_and_check((const uint8_t *)file.bytes, file.size, KW_FORMAT_DXF);
    kwi_buffer_free(&file);
    return 0;
}
