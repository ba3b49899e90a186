/* Past each limit the command refuses, with little memory and processor time to do it in. */
#include "tests/cli/shell.h"

#include "io/image/load.h"
#include "io/text/buffer.h"

#include <knotwork/io.h>

#include <libdeflate.h>

#if defined(__has_feature)
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif

/* The sanitizers reserve terabytes of addresses, so they get limits of their own. */
#if defined(__SANITIZE_ADDRESS__) || HAS_FEATURE(address_sanitizer)
#define SANITIZED
#define CAP_MEMORY                                                                                 \
    "export ASAN_OPTIONS=$ASAN_OPTIONS:max_allocation_size_mb=$cap:hard_rss_limit_mb=$((3 * cap))"
#elif defined(__SANITIZE_THREAD__) || HAS_FEATURE(thread_sanitizer)
#define SANITIZED
#define CAP_MEMORY "export TSAN_OPTIONS=$TSAN_OPTIONS:max_allocation_size_mb=$cap"
#else
#define CAP_MEMORY "ulimit -v $((1024 * cap))"
#endif

#ifdef SANITIZED
#define PIECE_SECONDS "120"
#else
#define PIECE_SECONDS "20"
#endif

#define assert_refuses_in(megabytes, arguments, words)                                             \
    assert_says(2, "cap=" #megabytes "; " CAP_MEMORY "; ulimit -t 20; knotwork " arguments, words)
#define assert_refuses(arguments, words) assert_refuses_in(200, arguments, words)

/* Shell functions: `many N TEXT` repeats the text on one line, and `dxf` puts a word on each. */
#define TOOLS "many() { yes \"$2\" | head -n $1 | tr -d '\\n'; }; dxf() { tr -s ' ' '\\n'; }; "

TEST(large_files_and_endless_streams) {
    assert_clean("truncate -s 4294967297 sparse.dxf");
    assert_refuses("info sparse.dxf", "sparse.dxf: is past the limit of 4 GiB for a file");
#ifndef SANITIZED /* their realloc would copy gigabytes */
    assert_refuses_in(1800, "info /dev/zero", "past the limit of 1 GiB for a pipe or a device");
#endif
}

TEST(deep_json) {
    assert_clean(TOOLS
                 "nest() { printf '{\"%s\":' $1; many $2 [; many $2 ]; echo ',\"knotwork\":1}'; };"
                 "nest curves 1000000 >a.json; nest x 2048 >b.json; nest x 2047 >c.json");
    assert_refuses("info a.json", "nested past the limit of 2048 deep");
    assert_refuses("info b.json", "nested past the limit of 2048 deep");
    assert_exits(0, "knotwork info c.json");
}

#define ARRAY_OF(entities, side)                                                                   \
    TOOLS "echo 0 SECTION 2 BLOCKS 0 BLOCK 2 b " entities                                          \
          " 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES "                                               \
          "0 INSERT 2 b 44 1 45 1 70 " #side " 71 " #side " 0 ENDSEC 0 EOF | dxf >a.dxf"

TEST(blocks_that_expand_too_far) {
    assert_clean(ARRAY_OF("0 LINE 10 0 20 0 11 1 21 0", 4473));
    assert_refuses("info a.dxf", "20007729 segments, past the limit of 20000000");
    assert_clean(ARRAY_OF("0 SPLINE 71 25 $(many 13 '10 0 20 0 10 1 20 1 ')", 2000));
    assert_refuses("info a.dxf", "104000000 control points, past the limit of 100000000");
    assert_clean(ARRAY_OF("0 TEXT", 30000));
    assert_refuses("info a.dxf", "entities, past the limit of 80000000");
    assert_clean(
        ARRAY_OF("$(for i in $(seq 300); do echo 0 INSERT 2 $i 0 ENDBLK 0 BLOCK 2 $i; done)", 1));
    assert_refuses("info a.dxf", "nested past the limit of 256 deep");
}

/* `wrap N TIMES` puts the pegs N assemblies deep, each of which uses the one below TIMES times. */
#define WRAP_PEGS                                                                                  \
    "wrap() { sed '/^#98/q' '" PROJECT_ROOT "/tests/io/pegs.step';"                                \
    " awk -v n=$1 -v times=$2 'BEGIN { below = 62; id = 100;"                                      \
    " while (n--) { print \"#\" ++id \"=PRODUCT_DEFINITION($,$,#61,#3);\"; whole = id;"            \
    " for (i = 0; i < times; i++) print \"#\" ++id"                                                \
    " \"=NEXT_ASSEMBLY_USAGE_OCCURRENCE($,$,$,#\" whole \",#\" below \",$);\"; below = whole } "   \
    "}';"                                                                                          \
    " echo 'ENDSEC;END-ISO-10303-21;'; }; "

TEST(assemblies_that_expand_too_far) {
    assert_clean(WRAP_PEGS "wrap 40 2 >a.step; wrap 2000 1 >b.step");
    if (READS_STEP) {
        assert_refuses_in(600, "info a.step", "expands past the limit of 10000000 faces");
        assert_refuses_in(600, "info b.step", "nested past the limit of 1024 deep");
    }
}

/* `chain N TIMES CURVES` puts a part of that many curves N parts deep, as `wrap` does. */
#define CHAIN_PARTS                                                                                \
    "chain() { awk -v n=$1 -v times=$2 -v curves=$3 'BEGIN {"                                      \
    " printf \"{`objects`: [{`part`: `%d`}], `parts`: [{`name`: `0`, `curves`: [\", n;"            \
    " while (curves--) printf \"{`points`: [[0,0], [1,1]]}%s\", curves ? \",\" : \"]}\";"          \
    " for (i = 1; i <= n; i++) { printf \",{`name`: `%d`, `objects`: [\", i;"                      \
    " for (k = times; k--;) printf \"{`part`: `%d`}%s\", i - 1, k ? \",\" : \"]}\" }"              \
    " print \"]}\" }' | tr '`' '\"'; }; "

TEST(parts_that_expand_too_far) {
    assert_clean(CHAIN_PARTS "chain 256 1 1 >a.json; chain 200 2 1 >b.json;"
                             "chain 3 100 101 >c.json; chain 3 100 51 >d.json");
    assert_refuses("info a.json", "limit of 256 levels");
    assert_refuses("render b.json", "4000000");
    assert_refuses("render c.json", "100000000");
    assert_refuses("convert d.json -o d.dxf", "100000000");
    put_file("a.json", "{\"parts\": [{\"name\": \"a\", \"objects\": [{\"part\": \"a\"}]}]}");
    assert_refuses("render a.json", "the part \"a\" holds itself");
}

TEST(too_many_points) {
    assert_clean("yes 1 | head -n 50000001 >a.csv");
    assert_refuses("info a.csv", "50000001 rows are past the limit of 50000000");
    assert_clean(TOOLS "(printf 'v 0 0 0\\ncstype bmatrix\\ndeg 25 25\\nstep 1 1\\n';"
                       " for d in u v; do echo bmat $d $(many 676 '1 '); done;"
                       " echo surf 0 1 0 1 $(many 90000 '1 ');"
                       " for d in u v; do echo parm $d $(seq 0 275); done; echo end) >a.obj");
    assert_refuses("info a.obj", "would make 51122500 points, past the limit of 50000000");
    assert_clean(TOOLS "(printf 'v 0 0 0\\nvp 0 0\\ncstype bezier\\ndeg 1 1\\n';"
                       " echo curv2 $(many 10000 '1 '); echo parm u $(seq 10000);"
                       " printf 'end\\nsurf 0 1 0 1 1 1 1 1\\nparm u 0 1\\nparm v 0 1\\n';"
                       " echo trim $(many 5001 '1 10000 1 '); echo end) >a.obj");
    assert_refuses("info a.obj", "would make 50010000 points, past the limit of 50000000");
    assert_refuses("convert arch.json --refine 26 -o b.json", "more than 50000000 points");

    const kw_surface_desc desc = {
        .size = sizeof desc, .point_count = {10000, 5001}, .points = DOUBLES(0)};
    kw_surface *surface = NULL;
    assert_refused(kw_surface_create(&desc, &surface, &last_error), KW_ERROR_LIMIT,
                   "10000 by 5001");
    kw_curve *curve = NULL;
    assert_refused(
        kw_curve_create(CURVE_DESC(.point_count = KW_MAX_POINTS + 1, .points = DOUBLES(0)), &curve,
                        &last_error),
        KW_ERROR_LIMIT, "50000001 points");
}

TEST(counts_that_a_file_only_claims) {
    put_file("a.bpt", "2000000000\n25 25\n0 0 0\n");
    assert_refuses("info a.bpt", "truncated");
    put_file("a.json",
             "{\"shape\": {\"type\": \"surface\", \"data\": [{\"degree_u\": 1, \"degree_v\": 1,"
             " \"size_u\": 2000000000, \"size_v\": 2000000000, \"knotvector_u\": [0,0,1,1],"
             " \"knotvector_v\": [0,0,1,1], \"control_points\": {\"points\": [[0,0,0]]}}]}}");
    assert_refuses("info --strict a.json", "2000000000");
    put_file("a.json", "{\"curves\": [{\"points\": [[0,0], [1,1]], \"knots\": [0,1],"
                       " \"multiplicities\": [2000000000,2000000000]}]}");
    assert_refuses("info a.json", "4000000000 knots for 2 points");
}

TEST(degrees_and_coordinates) {
    put_file("a.json", "{\"curves\": [{\"degree\": 26, \"points\": [[0,0], [1,1]]}]}");
    assert_refuses("info a.json", "1 to 25");
    put_file("a.json", "{\"curves\": [{\"points\": [[0,0], [1,2e150]]}]}");
    assert_refuses("info a.json", "1e150");
}

static void add_word(kwi_buffer *out, size_t word) {
    for (int shift = 24; shift >= 0; shift -= 8) {
        kwi_buffer_add(out, &(uint8_t){(uint8_t)(word >> shift)}, 1);
    }
}

/* A grey PNG whose data unpacks to that many zeros. Its chunks' checksums are left at 0. */
static void put_png(const char *path, size_t width, size_t height, size_t zeros) {
    char *plain = calloc(zeros, 1), *packed = malloc(zeros + 64);
    struct libdeflate_compressor *packer = libdeflate_alloc_compressor(1);
    const size_t size = libdeflate_zlib_compress(packer, plain, zeros, packed, zeros + 64);
    kwi_buffer out = {0};
    kwi_buffer_add(&out, "\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 16);
    add_word(&out, width);
    add_word(&out, height);
    kwi_buffer_add(&out, "\x08\0\0\0\0\0\0\0\0", 9);
    add_word(&out, size);
    kwi_buffer_add_text(&out, "IDAT");
    kwi_buffer_add(&out, packed, size);
    kwi_buffer_add(&out, "\0\0\0\0\0\0\0\0IEND\0\0\0\0", 16);
    assert_ok(kw_file_save(out.bytes, out.size, path, &last_error));
    kwi_buffer_free(&out);
    libdeflate_free_compressor(packer);
    free(plain);
    free(packed);
}

#define SHEET "\"points\": [[[0,0,0], [0,1,0]], [[1,0,0], [1,1,1]]]"

TEST(images_and_textures) {
    assert_refuses("render arch.json --size 65536x1 -o a.png", "65535");
    assert_refuses("render arch.json --size 30000x30000 -o a.png", "500 megapixels");
    put_file("a.json", "{\"surfaces\": [{" SHEET ", \"texture\": \"a.png\"}]}");
    put_png("a.png", 16385, 16000, 100);
    assert_refuses("info a.json", "16385x16000 is past the limit of 16384 pixels a side");
    put_png("a.png", 2000, 2000, 2001 * 2000);
    assert_clean("knotwork info a.json");
    put_png("a.png", 1, 1, 4000000);
    assert_refuses("info --strict a.json", "a.png: not a whole PNG image: its data unpacks to far");

    kw_image image;
    put_png("a.png", 16000, 16000, 100);
    assert_refused(kwi_texture_image_load("a.png", 244000001, &image, &last_error), KW_ERROR_LIMIT,
                   "textures past the limit of 500 megapixels");
}

TEST(meshes) {
    put_file("a.json", "{\"surfaces\": [{\"points\": [[[0,0,0], [0,1,3], [0,2,0]],"
                       " [[1,0,3], [1,1,9], [1,2,3]], [[2,0,0], [2,1,3], [2,2,0]]]}]}");
    assert_refuses("convert a.json --tolerance 1e-6 -o a.stl", "the limit is 10000000");
}

/* A twisted sheet, seen edge on. Mesa's threads would each take addresses of their own. */
TEST(too_many_pieces) {
    put_file("a.json",
             "{\"surfaces\": [{\"points\": [[[0,0,0], [0,2,0]], [[2,0,0], [3,3,1e-6]]]}]}");
    assert_says(2,
                "cap=600; " CAP_MEMORY "; ulimit -t " PIECE_SECONDS
                "; LP_NUM_THREADS=0 knotwork render a.json"
                " --backend gpu --orbit 30,0 --span 1e-8 --center 1.25,1.25,2.5e-7",
                "over 1048576 pieces");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(large_files_and_endless_streams),
        SHELL_TEST(deep_json),
        SHELL_TEST(blocks_that_expand_too_far),
        SHELL_TEST(assemblies_that_expand_too_far),
        SHELL_TEST(parts_that_expand_too_far),
        SHELL_TEST(too_many_points),
        SHELL_TEST(counts_that_a_file_only_claims),
        SHELL_TEST(degrees_and_coordinates),
        SHELL_TEST(images_and_textures),
        SHELL_TEST(meshes),
        SHELL_TEST(too_many_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
