/* What the encoders write. */
#include <stdlib.h>

#include "draw/png_encoder.h"
#include "fixture.h"
#include "report/packing.h"

/* Blocks of scrambled colours, with junk in the top byte. */
static gf_rgb colour_at(int64_t x, int64_t y)
{
    return (gf_rgb)((x / (1 + y % 7 * (y % 53)) + y / (1 + x / 40) * 977) * 2654435761);
}

static const gf_rgb *make_row(void *width, int64_t y, gf_rgb *room)
{
    for (int x = 0; x < *(const int *)width; x++) {
        room[x] = colour_at(x, y);
    }
    return room;
}

/* Of one row of one pixel, up to many blocks and chunks, and a row longer than a stretch. */
static void pngs_keep_every_pixel(void **state)
{
    (void)state;
    const int sizes[][2] = {{1, 1}, {1, 70}, {33, 5}, {401, 500}, {90000, 2}, {1400, 900}};
    gf_error error;
    for (size_t i = 0; i < GF_COUNT_OF(sizes); i++) {
        int width = sizes[i][0], height = sizes[i][1];
        gf_text bytes = {0};
        assert_ok(
            gf_encode_png(&(gf_png_source){width, height, 300, make_row, &width}, &bytes, &error));
        picture copy = decode_png(&bytes);
        require(copy.width == width && copy.height == height);
        for (int j = 0; j < width * height; j += 1 + j / 300000) {
            require(copy.pixels[j] == (colour_at(j % width, j / width) & 0xFFFFFF));
        }
        free(copy.pixels);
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
        cmocka_unit_test(pngs_keep_every_pixel),
        cmocka_unit_test(base64_gives_the_standard_examples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
