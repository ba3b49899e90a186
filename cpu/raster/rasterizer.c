/* A frame is planned on the caller's thread, but for its contours. The pool then makes and bins the
 * primitives, a chunk at a time, and draws them, a tile at a time. */
#include "cpu/raster/rasterizer.h"

#include "cpu/base/image.h"
#include "cpu/base/sized.h"

/* The shaders' own, so that both renderers draw the same chords and triangles. A run's or a draw's
 * vertices only have to fit their counts, and segments are tested for the view a vector at a time.
 */
static const kwi_plan_limits plan_limits = {
    .steps = 1024, .level = 64, .vertices = 1 << 21, .culls_segments = true};

kw_status kw_rasterizer_create(const kw_scene *scene, kw_rasterizer **rasterizer, kw_error *error) {
    *rasterizer = calloc(1, sizeof **rasterizer);
    if (!*rasterizer) {
        return KWI_NO_MEMORY(error);
    }
    (*rasterizer)->kernels = kwi_fastest_kernels();
    (*rasterizer)->tessellation.scene = scene;
    (*rasterizer)->tessellation.pool = &(*rasterizer)->pool;
    const kw_status status = kwi_tessellation_follow(&(*rasterizer)->tessellation, error);
    if (status != KW_OK) {
        kw_rasterizer_destroy(*rasterizer);
        *rasterizer = NULL;
    }
    return status;
}

void kw_rasterizer_destroy(kw_rasterizer *rasterizer) {
    if (!rasterizer) {
        return;
    }
    kwi_pool_free(&rasterizer->pool);
    for (int i = 0; i < KWI_MOST_THREADS; i++) {
        kwi_workspace_destroy(rasterizer->workspaces[i]);
    }
    kwi_chunks_free(&rasterizer->chunks);
    kwi_raster_mipmaps_free(&rasterizer->mipmaps);
    kwi_curve_plan_free(&rasterizer->curves);
    kwi_surface_plan_free(&rasterizer->surfaces);
    kwi_tessellation_free(&rasterizer->tessellation);
    free(rasterizer);
}

void kw_rasterizer_counters(const kw_rasterizer *rasterizer, kw_counters *counters) {
    KWI_WRITE_SIZED(counters, &rasterizer->counters);
}

const char *kw_rasterizer_instructions(void) {
    return kwi_fastest_kernels()->instructions;
}

static kw_status plan_frame(kw_rasterizer *rasterizer, const kwi_frame *frame, bool captures,
                            kw_error *error) {
    kwi_tessellation *tessellation = &rasterizer->tessellation;
    kwi_plan_limits limits = plan_limits;
    limits.keeps_culled = captures;
    KWI_TRY(kwi_tessellation_follow(tessellation, error));
    KWI_TRY(kwi_tessellation_find_instances(tessellation, frame, error));
    KWI_TRY(kwi_surface_plan_make(&rasterizer->surfaces, tessellation, frame, limits, error));
    KWI_TRY(kwi_curve_plan_make(&rasterizer->curves, tessellation, frame, limits, error));
    for (size_t i = 0; i < rasterizer->surfaces.draws.count; i++) {
        const kw_image *texture = rasterizer->surfaces.draws.items[i].texture;
        if (texture && !kwi_raster_mipmaps_add(&rasterizer->mipmaps, texture)) {
            return KWI_NO_MEMORY(error);
        }
    }
    return kwi_tessellation_write_instances(tessellation, frame, error);
}

static void count_frame(kw_rasterizer *rasterizer) {
    kw_counters *counters = &rasterizer->counters;
    counters->segments = rasterizer->tessellation.segment_count;
    counters->segments_drawn += rasterizer->curves.segments_drawn;
    counters->segments_split += rasterizer->curves.segments_split;
    counters->patches = rasterizer->tessellation.patch_count;
    counters->patches_drawn += rasterizer->surfaces.patches_drawn;
    counters->patches_split += rasterizer->surfaces.patches_split;
    counters->pieces_drawn += rasterizer->curves.pieces.count + rasterizer->surfaces.pieces_drawn;
}

/* A stroke reads the depths of the samples around its centre line, under a pixel from it. */
static int apron_of(const kwi_raster_job *job) {
    if (job->curves->runs.count == 0) {
        return job->seals;
    }
    const double radius = kwi_stroke_radius(job->tessellation->widest * job->frame->pixel_ratio);
    return (int)(kwi_min(radius, KWI_FURTHEST_PROBE) + 0.9);
}

static kwi_raster_job job_of(const kw_rasterizer *rasterizer, const kwi_frame *frame) {
    const kwi_tessellation *tessellation = &rasterizer->tessellation;
    const int width = frame->projection.width, height = frame->projection.height;
    kwi_raster_job job = {
        .frame = frame,
        .tessellation = tessellation,
        .curves = &rasterizer->curves,
        .surfaces = &rasterizer->surfaces,
        .mipmaps = &rasterizer->mipmaps,
        .chunks = &rasterizer->chunks,
        .width = width,
        .height = height,
        .columns = (width + KWI_BIN_WIDTH - 1) / KWI_BIN_WIDTH,
        .rows = (height + KWI_BIN_HEIGHT - 1) / KWI_BIN_HEIGHT,
        .seals = kwi_frame_seals(frame, kw_scene_placed_count(tessellation->scene, KW_SURFACE)),
        .nearest = kwi_to_float(tessellation->projection.nearest),
        .farthest = kwi_to_float(tessellation->projection.farthest),
        .has_translucent = kwi_plan_has_translucent(&rasterizer->surfaces),
        .sections = kwi_image_sections(tessellation),
        .lighting = kwi_eye_lighting_of(tessellation->scene, frame),
        .front_sign = (float)kwi_front_sign(frame)};
    job.apron = apron_of(&job);
    return job;
}

static size_t tile_count(const kwi_raster_job *job) {
    return (size_t)job->columns * (size_t)job->rows;
}

typedef struct pool_work {
    kw_rasterizer *rasterizer;
    const kwi_raster_job *job;
} pool_work;

static void fill_chunk(void *shared, size_t number, int worker) {
    (void)worker;
    const pool_work *work = shared;
    const kwi_raster_kernels *kernels = work->rasterizer->kernels;
    const kwi_chunks *chunks = &work->rasterizer->chunks;
    kwi_chunk *chunk = &chunks->all.items[number];
    chunk->out_of_memory = !kwi_bins_reset(&chunk->bins, tile_count(work->job));
    if (!chunk->out_of_memory) {
        (number < chunks->of_surfaces ? kernels->tessellate_surfaces
                                      : kernels->flatten_curves)(work->job, chunk);
    }
}

static kw_status make_primitives(kw_rasterizer *rasterizer, const kwi_raster_job *job, int threads,
                                 kw_error *error) {
    kwi_chunks *chunks = &rasterizer->chunks;
    bool made = kwi_chunks_divide(chunks, job->surfaces, job->curves, threads);
    if (made) {
        kwi_pool_run(&rasterizer->pool, chunks->count, threads, fill_chunk,
                     &(pool_work){rasterizer, job});
    }
    for (size_t i = 0; made && i < chunks->count; i++) {
        made = !chunks->all.items[i].out_of_memory;
    }
    return made ? KW_OK : KWI_NO_MEMORY(error);
}

static void draw_tile(void *shared, size_t tile, int worker) {
    const pool_work *work = shared;
    work->rasterizer->kernels->draw_tile(work->job, tile, work->rasterizer->workspaces[worker]);
}

static kw_status draw_tiles(kw_rasterizer *rasterizer, const kwi_raster_job *job, int threads,
                            kw_error *error) {
    kwi_workspace **workspaces = rasterizer->workspaces;
    const size_t most_meshlets = kwi_chunks_most_meshlets(job->chunks, tile_count(job));
    threads = (int)kwi_min_size((size_t)threads, tile_count(job));
    for (int i = 0; i < threads; i++) {
        workspaces[i] = workspaces[i] ? workspaces[i] : kwi_workspace_create();
        if (!workspaces[i] || !kwi_workspace_prepare(workspaces[i], job, most_meshlets)) {
            return KWI_NO_MEMORY(error);
        }
    }
    kwi_pool_run(&rasterizer->pool, tile_count(job), threads, draw_tile,
                 &(pool_work){rasterizer, job});
    return KW_OK;
}

static kw_status draw_squares(kw_rasterizer *rasterizer, const kwi_frame *frame,
                              kwi_raster_target target, int threads, kw_error *error) {
    kwi_tile square;
    for (int i = 0; kwi_frame_tile(frame, KWI_RASTER_FRAME_SIDE, i, &square); i++) {
        KWI_TRY(plan_frame(rasterizer, &square.frame, false, error));
        count_frame(rasterizer);
        kwi_raster_job job = job_of(rasterizer, &square.frame);
        job.target = target;
        job.target.pixels += square.y * target.stride + square.x * (ptrdiff_t)sizeof(kw_color);
        KWI_TRY(make_primitives(rasterizer, &job, threads, error));
        KWI_TRY(draw_tiles(rasterizer, &job, threads, error));
    }
    return KW_OK;
}

static kw_status draw(kw_rasterizer *rasterizer, const kwi_frame *frame, kwi_raster_target target,
                      kw_error *error) {
    rasterizer->counters = (kw_counters){0};
    const int threads = kwi_pool_thread_count(&rasterizer->pool, frame->threads);
    const bool has_many_tiles =
        frame->projection.width > KWI_BIN_WIDTH || frame->projection.height > KWI_BIN_HEIGHT;
    kwi_pool_expect(&rasterizer->pool, threads > 1 && has_many_tiles);
    const kw_status status = draw_squares(rasterizer, frame, target, threads, error);
    kwi_pool_expect(&rasterizer->pool, false);
    return status;
}

static kw_status check_buffer(const kw_pixel_buffer *buffer, const kwi_projection *image,
                              kw_error *error) {
    const ptrdiff_t row = buffer->width * (ptrdiff_t)sizeof(kw_color);
    if (!buffer->pixels) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the buffer has no pixels");
    }
    if (buffer->width != image->width || buffer->height != image->height) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "the view is %dx%d, and the buffer %dx%d",
                        image->width, image->height, buffer->width, buffer->height);
    }
    if (buffer->stride != 0 && buffer->stride > -row && buffer->stride < row) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT,
                        "the buffer's stride is %d bytes, and a row of %d pixels takes %d",
                        (int)buffer->stride, buffer->width, (int)row);
    }
    if (buffer->order != KW_PIXELS_RGBA && buffer->order != KW_PIXELS_BGRA) {
        return KWI_FAIL(error, KW_ERROR_ARGUMENT, "%d is not a kw_pixel_order", (int)buffer->order);
    }
    return KW_OK;
}

kw_status kw_rasterizer_draw(kw_rasterizer *rasterizer, const kw_view *view,
                             const kw_draw_options *options, const kw_pixel_buffer *given,
                             kw_error *error) {
    kwi_frame frame;
    kw_pixel_buffer buffer;
    KWI_TRY(kwi_frame_read(view, options, &frame, error));
    KWI_TRY(KWI_READ_SIZED(&buffer, given, error));
    KWI_TRY(check_buffer(&buffer, &frame.projection, error));
    const kwi_raster_target target = {
        buffer.pixels, buffer.stride ? buffer.stride : buffer.width * (ptrdiff_t)sizeof(kw_color),
        .swaps_red_and_blue = buffer.order == KW_PIXELS_BGRA, .blends = frame.background.a < 255};
    return draw(rasterizer, &frame, target, error);
}

kw_status kwi_rasterizer_image(kw_rasterizer *rasterizer, const kwi_frame *frame, kw_image *image,
                               kw_error *error) {
    const kwi_raster_target target = {.pixels = (unsigned char *)image->pixels,
                                      .stride = image->width * (ptrdiff_t)sizeof(kw_color)};
    return draw(rasterizer, frame, target, error);
}

kw_status kw_rasterizer_render(kw_rasterizer *rasterizer, const kw_view *view,
                               const kw_draw_options *options, kw_image *image, kw_error *error) {
    *image = (kw_image){0};
    kwi_frame frame;
    KWI_TRY(kwi_frame_read(view, options, &frame, error));
    KWI_TRY(kw_image_allocate(frame.projection.width, frame.projection.height, image, error));
    kwi_prefer_large_pages(image->pixels, kwi_pixel_count(image) * sizeof(kw_color));
    const kw_status status = kwi_rasterizer_image(rasterizer, &frame, image, error);
    if (status != KW_OK) {
        kw_image_free(image);
    } else if (frame.background.a != 255) {
        kwi_image_unpremultiply(image);
    }
    return status;
}

kw_status kwi_rasterizer_capture_tile(kw_rasterizer *rasterizer, const kwi_tile *tile,
                                      kwi_capture *capture, kw_error *error) {
    capture->chords.count = capture->outlines.count = capture->triangles.count = 0;
    KWI_TRY(plan_frame(rasterizer, &tile->frame, true, error));
    kwi_placements_number(&rasterizer->tessellation.placements);
    kwi_raster_job job = job_of(rasterizer, &tile->frame);
    job.capture = capture;
    KWI_TRY(make_primitives(rasterizer, &job, 1, error));
    return kwi_capture_finish(capture, &rasterizer->tessellation) ? KW_OK : KWI_NO_MEMORY(error);
}
