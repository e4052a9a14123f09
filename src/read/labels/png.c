/* Labels from a grey PNG, taken as they are stored: no gamma and no scaling of the depth. */
#include <png.h>

#include "core/memory.h"
#include "read/labels/labels.h"
#include "read/source.h"
#include "scan/capacity.h"

enum { SIGNATURE_BYTES = 8, MOST_COMPRESSION = 1032 /* of deflate */ };

typedef struct png_job {
    const gf_source *source;
    int64_t offset;
    gf_label_image *image;
    gf_error *error;
} png_job;

bool gf_is_png(const gf_source *source)
{
    return source->head_size >= SIGNATURE_BYTES && !png_sig_cmp(source->head, 0, SIGNATURE_BYTES);
}

static void on_error(png_structp png, png_const_charp message)
{
    const png_job *job = png_get_error_ptr(png);
    gf_error_set(job->error, "damaged PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count)
{
    png_job *job = png_get_io_ptr(png);
    gf_error error;
    if (gf_source_read(job->source, job->offset, count, bytes, &error) != GF_OK) {
        png_error(png, error.message);
    }
    job->offset += (int64_t)count;
}

/* Each row is decoded into the start of its own labels, so it is widened from the end. */
static void widen_rows(const gf_label_image *image, int depth)
{
    for (int64_t row = 0; row < image->rows; row++) {
        int32_t *labels = image->labels + row * image->cols;
        const unsigned char *bytes = (const unsigned char *)labels;
        for (int64_t col = image->cols - 1; col >= 0; col--) {
            labels[col] = depth == 16 ? bytes[2 * col] << 8 | bytes[2 * col + 1] : bytes[col];
        }
    }
}

static gf_status decode(png_structp png, png_infop info, const png_job *job)
{
    gf_status status = GF_OK;
    gf_label_image *image = job->image;
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    int depth = png_get_bit_depth(png, info);
    if (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR) {
        return GF_FAIL(job->error, GF_ERROR_INPUT,
                       "the PNG is in colour; labels need an 8- or 16-bit grey one");
    }
    image->cols = png_get_image_width(png, info);
    image->rows = png_get_image_height(png, info);
    image->slices = 1;
    int64_t count = 0;
    GF_TRY(gf_check_capacity("the PNG", image->cols, image->rows, 1, &count, job->error));
    if (count * depth / 8 / MOST_COMPRESSION > job->source->size) {
        png_error(png, "the file is too short for its size in pixels");
    }
    GF_TRY(GF_NEW_ZEROED(image->labels, count, job->error));
    png_set_packing(png);
    png_set_strip_alpha(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++) {
        for (int64_t row = 0; row < image->rows; row++) {
            png_read_row(png, (png_bytep)(image->labels + row * image->cols), NULL);
        }
    }
    widen_rows(image, depth);
done:
    return status;
}

static gf_status decode_or_recover(png_structp png, png_infop info, const png_job *job)
{
    if (setjmp(png_jmpbuf(png))) {
        return GF_ERROR_INPUT;
    }
    return decode(png, info, job);
}

gf_status gf_read_label_png(const gf_source *source, gf_label_image *image, gf_error *error)
{
    png_job job = {.source = source, .image = image, .error = error};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &job, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    if (info) {
        png_set_read_fn(png, &job, read_bytes);
    }
    gf_status status = info ? decode_or_recover(png, info, &job) : GF_OUT_OF_MEMORY(error);
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}
