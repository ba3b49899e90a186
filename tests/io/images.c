/* Colours and image files. */
#include "tests/io/scratch.h"

#include "io/image/compress.h"
#include "io/image/deflate_blocks.h"

#include <libdeflate.h>

static void assert_color(const char *text, kw_color expected) {
    kw_color got = {1, 2, 3, 4};
    assert_ok(kw_color_parse(text, &got, &last_error));
    assert_memory_equal(&got, &expected, sizeof got);
}

TEST(colours_are_read_in_every_form) {
    assert_color("#1aF", (kw_color){0x11, 0xaa, 0xff, 255});
    assert_color("#1234", (kw_color){0x11, 0x22, 0x33, 0x44});
    assert_color("#1f77B4", (kw_color){0x1f, 0x77, 0xb4, 255});
    assert_color("#01020380", (kw_color){1, 2, 3, 128});
    assert_color("aliceblue", (kw_color){240, 248, 255, 255});
    assert_color("RebeccaPurple", (kw_color){102, 51, 153, 255});
    assert_color("yellowgreen", (kw_color){154, 205, 50, 255});
    assert_color("none", (kw_color){0});
}

TEST(other_text_is_no_colour) {
    const char *const texts[] = {"", "#", "#12", "#12345", "#123g", "123456", "redd", NULL};
    for (size_t i = 0; i < KWI_COUNT_OF(texts); i++) {
        kw_color color;
        assert_refused(kw_color_parse(texts[i], &color, &last_error), KW_ERROR_ARGUMENT,
                       "not a colour");
    }
}

static void assert_round_trip(int width, int height) {
    random_source random = {3};
    kw_image image, back;
    assert_ok(kw_image_allocate(width, height, &image, &last_error));
    const size_t size = sizeof(kw_color) * (size_t)width * (size_t)height;
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)image.pixels)[i] = (uint8_t)random_below(&random, 256);
    }
    assert_ok(kw_image_save(&image, "noise.png", &last_error));
    assert_ok(kw_image_load("noise.png", &back, &last_error));
    assert_true(back.width == width && back.height == height);
    assert_memory_equal(back.pixels, image.pixels, size);
    kw_image_free(&image);
    kw_image_free(&back);
}

TEST(a_png_keeps_every_pixel) {
    assert_round_trip(1, 1);
    assert_round_trip(37, 21);
    assert_round_trip(700, 801);
    assert_round_trip(KW_MAX_IMAGE_SIDE, 1);
    assert_round_trip(1, KW_MAX_IMAGE_SIDE);
}

/* stb_image does not look at checksums, but other readers do. IEND's is the same in every PNG. */
TEST(a_png_has_true_checksums) {
    assert_round_trip(2, 2);
    kwi_buffer png = {0};
    assert_ok(kwi_system_read("noise.png", &png, &last_error));
    assert_memory_equal(png.bytes + png.size - 8, "IEND\xae\x42\x60\x82", 8);
    kwi_buffer_free(&png);
}

/* Noise gives stored blocks, and a few bytes a fixed one. Rare values and far repeats among common
 * ones give long codes. */
static void fill_bytes(random_source *random, uint8_t *bytes, size_t size, bool is_noise) {
    for (size_t i = 0; i < size;) {
        const size_t rarity = (size_t)-log2(random_between(random, 1e-6, 1));
        const size_t distance = (size_t)1 << rarity % 16;
        if (is_noise || distance > i || random_below(random, 8)) {
            bytes[i++] = (uint8_t)(is_noise ? (size_t)random_below(random, 256) : rarity);
            continue;
        }
        for (int k = 3 + random_below(random, 1 << i % 9); k > 0 && i < size; k--, i++) {
            bytes[i] = bytes[i - distance];
        }
    }
}

TEST(deflate_streams_of_every_kind_of_block_can_be_joined) {
    static uint8_t bytes[1 << 21], joined[1 << 21], back[1 << 21];
    random_source random = {8};
    size_t size = 0, joined_size = 0;
    for (int i = 0; i < 120; i++) {
        struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(1 + i % 7);
        const size_t part = i % 17 ? 1 + (size_t)random_below(&random, 1 << i % 12) : 200000;
        fill_bytes(&random, bytes + size, part, i % 5 == 0);
        const size_t packed = libdeflate_deflate_compress(compressor, bytes + size, part,
                                                          joined + joined_size, 2 * part + 99);
        joined_size += i < 119 ? kwi_deflate_leave_open(joined + joined_size, packed) : packed;
        size += part;
        libdeflate_free_compressor(compressor);
    }
    struct libdeflate_decompressor *reader = libdeflate_alloc_decompressor();
    assert_int_equal(libdeflate_deflate_decompress(reader, joined, joined_size, back, size, NULL),
                     LIBDEFLATE_SUCCESS);
    assert_memory_equal(back, bytes, size);
    libdeflate_free_decompressor(reader);
}

/* The decompressor checks the sum. */
TEST(an_image_of_several_strips_is_one_zlib_stream) {
    enum {
        WIDTH = 1001,
        HEIGHT = 803
    };
    static uint8_t rows[HEIGHT][1 + 4 * WIDTH];
    kw_image image;
    assert_ok(kw_image_allocate(WIDTH, HEIGHT, &image, &last_error));
    fill_bytes(&(random_source){4}, (uint8_t *)image.pixels, sizeof(kw_color[HEIGHT][WIDTH]),
               false);
    uint8_t *stream = malloc(kwi_compressed_rows_bound(&image));
    const size_t size = kwi_compress_rows(&image, stream);
    struct libdeflate_decompressor *reader = libdeflate_alloc_decompressor();
    assert_int_equal(libdeflate_zlib_decompress(reader, stream, size, rows, sizeof rows, NULL),
                     LIBDEFLATE_SUCCESS);
    for (int y = 0; y < HEIGHT; y++) {
        assert_int_equal(rows[y][0], 0);
        assert_memory_equal(rows[y] + 1, kwi_pixel(&image, 0, y), sizeof(kw_color[WIDTH]));
    }
    libdeflate_free_decompressor(reader);
    free(stream);
    kw_image_free(&image);
}

TEST(bad_images_are_refused) {
    kw_image image = {0};
    assert_refused(kw_image_save(&image, "a.png", &last_error), KW_ERROR_ARGUMENT, "no pixels");
    assert_ok(save_text("words", "a.png"));
    assert_refused(kw_image_load("a.png", &image, &last_error), KW_ERROR_FORMAT,
                   "a.png: not a PNG");
    assert_round_trip(8, 8);
    for (off_t size = 200; size >= 0; size--) {
        assert_int_equal(truncate("noise.png", size), 0);
        assert_refused(kw_image_load("noise.png", &image, &last_error), KW_ERROR_FORMAT,
                       "noise.png");
        assert_null(image.pixels);
    }
}

/* One grey block of 8 by 8, cropped to 3 by 2. Its only coefficient is a mean of 10 steps of 16,
 * which the inverse cosine transform turns into 128 + 160 / 8. */
TEST(a_jpeg_is_decoded) {
    static const uint8_t start[] = {0xff, 0xd8, 0xff, 0xdb, 0, 67, 0};
    static const uint8_t frame[] = {0xff, 0xc0, 0, 11, 8, 0, 2, 0, 3, 1, 1, 0x11, 0};
    /* In each table the one code is 0: "four bits follow", and "the block ends". */
    static const uint8_t codes[2][22] = {{0xff, 0xc4, 0, 20, 0x00, 1, [21] = 4},
                                         {0xff, 0xc4, 0, 20, 0x10, 1, [21] = 0}};
    static const uint8_t scan[] = {0xff, 0xda, 0, 8, 1, 1, 0, 0, 63, 0, 0x53, 0xff, 0xd9};
    uint8_t steps[64];
    memset(steps, 16, sizeof steps);
    kwi_buffer jpeg = {0};
    kwi_buffer_add(&jpeg, start, sizeof start);
    kwi_buffer_add(&jpeg, steps, sizeof steps);
    kwi_buffer_add(&jpeg, frame, sizeof frame);
    kwi_buffer_add(&jpeg, codes, sizeof codes);
    kwi_buffer_add(&jpeg, scan, sizeof scan);
    assert_ok(kw_file_save(jpeg.bytes, jpeg.size, "grey.jpg", &last_error));
    kwi_buffer_free(&jpeg);
    kw_image image;
    assert_ok(kw_image_load("grey.jpg", &image, &last_error));
    assert_true(image.width == 3 && image.height == 2);
    for (int i = 0; i < 6; i++) {
        assert_memory_equal(&image.pixels[i], (&(kw_color){148, 148, 148, 255}), sizeof(kw_color));
    }
    kw_image_free(&image);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(colours_are_read_in_every_form),
        cmocka_unit_test(other_text_is_no_colour),
        cmocka_unit_test(a_png_keeps_every_pixel),
        cmocka_unit_test(a_png_has_true_checksums),
        cmocka_unit_test(deflate_streams_of_every_kind_of_block_can_be_joined),
        cmocka_unit_test(an_image_of_several_strips_is_one_zlib_stream),
        cmocka_unit_test(bad_images_are_refused),
        cmocka_unit_test(a_jpeg_is_decoded),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
