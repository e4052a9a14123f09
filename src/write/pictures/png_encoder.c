#include "write/pictures/png_encoder.h"

#include <png.h>
#include <zlib.h>

#include "core/memory.h"

static void append_bytes(png_structp png, png_bytep bytes, size_t count)
{
    gf_text_append_bytes(png_get_io_ptr(png), bytes, count);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

/* libpng's own handlers print. */
static void stop_on_error(png_structp png, png_const_charp message)
{
    gf_error_set(png_get_error_ptr(png), "cannot encode a PNG: %s", message);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void write_header(png_structp png, png_infop info, const gf_png_source *source)
{
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    if (source->width > PNG_UINT_31_MAX || source->height > PNG_UINT_31_MAX) {
        png_error(png, "the picture is too large");
    }
    png_set_IHDR(png, info, (png_uint_32)source->width, (png_uint_32)source->height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    if (source->dots_per_inch > 0) {
        png_uint_32 per_metre = (png_uint_32)lround(source->dots_per_inch / 0.0254);
        png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
    }
    /* Subtracting the row above turns a grain into a run of zeros, so a search for other matches
     * would cost much and find little. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
}

static void write_rows(png_structp png, const gf_png_source *source, gf_rgb *room, png_byte *packed)
{
    int64_t width = source->width;
    for (int64_t y = 0; y < source->height; y++) {
        const gf_rgb *pixels = source->row(source->context, y, room);
        for (int64_t x = 0; x < width; x++) {
            gf_rgb pixel = pixels[x];
            for (int channel = 0; channel < 3; channel++) {
                packed[3 * x + channel] = (png_byte)gf_rgb_channel(pixel, channel);
            }
        }
        png_write_row(png, packed);
    }
}

/* Apart from the allocations, so that no variable changes between setjmp and a jump. */
static gf_status write_image(png_structp png, png_infop info, const gf_png_source *source,
                             gf_rgb *room, png_byte *packed)
{
    if (setjmp(png_jmpbuf(png))) {
        return GF_ERROR_OUTPUT;
    }
    write_header(png, info, source);
    write_rows(png, source, room, packed);
    png_write_end(png, NULL);
    return GF_OK;
}

gf_status gf_encode_png(const gf_png_source *source, gf_text *bytes, gf_error *error)
{
    gf_status status = GF_OK;
    gf_rgb *room = NULL;
    png_byte *packed = NULL;
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, error, stop_on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    GF_TRY(info ? GF_OK : GF_OUT_OF_MEMORY(error));
    GF_TRY(GF_NEW(room, source->width, error));
    GF_TRY(GF_NEW(packed, 3 * source->width, error));
    png_set_write_fn(png, bytes, append_bytes, flush_nothing);
    GF_TRY(write_image(png, info, source, room, packed));
    status = gf_text_status(bytes, error);
done:
    png_destroy_write_struct(&png, &info);
    free(room);
    free(packed);
    return status;
}
