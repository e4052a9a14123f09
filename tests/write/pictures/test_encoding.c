/* What the encoders write, read back by libdeflate and libpng. */
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "fixture.h"
#include "stats/sampling.h"
#include "write/pictures/deflate.h"
#include "write/pictures/html/packing.h"
#include "write/pictures/huffman.h"
#include "write/pictures/png_encoder.h"

/* Compresses in two calls, and returns the size of the stream. */
static int64_t round_trip(const uint8_t *bytes, int64_t count, int period, int64_t cut)
{
    gf_text stream = {0};
    gf_deflater deflater = gf_deflate_begin(&stream, period);
    gf_deflate(&deflater, bytes, cut);
    gf_deflate(&deflater, bytes + cut, count - cut);
    gf_deflate_end(&deflater);
    uint8_t *copy = malloc((size_t)count + 1);
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    require(copy && inflater && !stream.failed);
    size_t used = 0;
    assert_int_equal(libdeflate_zlib_decompress_ex(inflater, stream.bytes, (size_t)stream.length,
                                                   copy, (size_t)count, &used, NULL),
                     LIBDEFLATE_SUCCESS);
    assert_int_equal(used, stream.length);
    assert_int_equal(memcmp(copy, bytes, (size_t)count), 0);
    libdeflate_free_decompressor(inflater);
    free(copy);
    gf_text_free(&stream);
    return (int64_t)used;
}

/* Runs up to `longest` between literals, of which each value is half as common as the one before,
 * so that an unlimited Huffman code would be too deep. */
static uint8_t *make_bytes(gf_random *random, int64_t count, int period, int longest)
{
    uint8_t *bytes = malloc((size_t)count + 1);
    require(bytes);
    for (int64_t i = 0, run = 0; i < count; i++) {
        if (run > 0 && i >= period) {
            bytes[i] = bytes[i - period];
            run--;
        } else {
            bytes[i] = (uint8_t)(37 * __builtin_ctzll(gf_random_bits(random) | UINT64_C(1) << 40));
            run = gf_random_below(random, 4) ? 0 : gf_random_below(random, longest + 1);
        }
    }
    return bytes;
}

static void any_bytes_survive_compression(void **state)
{
    (void)state;
    gf_random random = gf_random_of(3, 0);
    const int longest[] = {0, 20, 600};
    for (int i = 0; i < 612; i++) {
        int64_t count = i < 600 ? i : 2 * GF_DEFLATE_PIECE + i - 606;
        int period = 1 + i % 4;
        uint8_t *bytes = make_bytes(&random, count, period, longest[i % 3]);
        round_trip(bytes, count, period, i % 5 ? gf_random_below(&random, count + 1) : 0);
        free(bytes);
    }
}

static void runs_shrink_and_noise_does_not_grow(void **state)
{
    (void)state;
    enum { COUNT = 300000 };
    static uint8_t bytes[COUNT];
    gf_random random = gf_random_of(4, 0);
    assert_in_range(round_trip(bytes, COUNT, 3, 0), 1, COUNT / 400);
    for (int i = 0; i < COUNT; i++) {
        bytes[i] = (uint8_t)gf_random_bits(&random);
    }
    assert_in_range(round_trip(bytes, COUNT, 3, 0), COUNT, COUNT + COUNT / 200);
}

/* Fibonacci counts give the deepest tree. Kraft's sum is 1 for a complete code. */
static void huffman_codes_are_complete_and_short_enough(void **state)
{
    (void)state;
    uint32_t counts[GF_HUFFMAN_SYMBOLS] = {1, 1};
    for (int i = 2; i < 26; i++) {
        counts[i] = counts[i - 1] + counts[i - 2];
    }
    gf_huffman_code code = gf_huffman_code_for(counts);
    double kraft_sum = 0;
    for (int i = 0; i < GF_HUFFMAN_SYMBOLS; i++) {
        assert_in_range(code.lengths[i], counts[i] > 0, counts[i] ? GF_HUFFMAN_LONGEST : 0);
        kraft_sum += counts[i] ? ldexp(1, -code.lengths[i]) : 0;
    }
    assert_near(kraft_sum, 1, 0);
}

static const gf_rgb *row_of_picture(const void *context, int64_t y, gf_rgb *room)
{
    (void)room;
    const picture *image = context;
    return image->pixels + y * image->width;
}

static void pngs_keep_every_pixel(void **state)
{
    (void)state;
    const int sizes[][2] = {{1, 1}, {1, 70}, {33, 5}, {401, 500}, {90000, 3}};
    gf_random random = gf_random_of(5, 0);
    gf_error error;
    for (size_t i = 0; i < GF_COUNT_OF(sizes); i++) {
        int width = sizes[i][0], count = width * sizes[i][1];
        picture image = {width, sizes[i][1], malloc(count * sizeof(gf_rgb))};
        require(image.pixels);
        for (int j = 0; j < count; j++) {
            bool is_new = j < width || gf_random_below(&random, 40) == 0;
            image.pixels[j] = is_new ? (gf_rgb)gf_random_bits(&random) : image.pixels[j - width];
        }
        gf_text bytes = {0};
        assert_ok(gf_encode_png(&(gf_png_source){width, image.height, 300, row_of_picture, &image},
                                &bytes, &error));
        picture copy = decode_png(&bytes);
        require(copy.width == width && copy.height == image.height);
        for (int j = 0; j < count; j++) {
            require(copy.pixels[j] == (image.pixels[j] & 0xFFFFFF));
        }
        free(copy.pixels);
        free(image.pixels);
        gf_text_free(&bytes);
    }
}

/* RFC 4648, section 10. */
static void base64_gives_the_standard_examples(void **state)
{
    (void)state;
    const char *const encoded[] = {"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
    for (int length = 0; length <= 6; length++) {
        gf_text text = {0};
        gf_append_base64(&text, "foobar", length);
        assert_string_equal(gf_text_string(&text), encoded[length]);
        gf_text_free(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_bytes_survive_compression),
        cmocka_unit_test(runs_shrink_and_noise_does_not_grow),
        cmocka_unit_test(huffman_codes_are_complete_and_short_enough),
        cmocka_unit_test(pngs_keep_every_pixel),
        cmocka_unit_test(base64_gives_the_standard_examples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
