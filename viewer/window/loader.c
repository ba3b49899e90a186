#include "viewer/window/loader.h"

#include "viewer/failure.h"

#include <SDL.h>
#include <stdlib.h>
#include <string.h>

struct loader {
    SDL_Thread *thread;
    SDL_mutex *lock; /* over the two flags, and held during each callback */
    bool done, abandoned;
    kw_warning_fn *on_warning;
    void (*wake)(void);
    kw_load_options options;
    const char **layers; /* a copy of the list, since the thread may outlast its caller */
    char layout[EDITOR_SHEET_NAME_SIZE];
    loaded result;
    char path[];
};

static void release(loader *job) {
    kw_scene_destroy(job->result.file.scene);
    free(job->result.file.sheets);
    SDL_DestroyMutex(job->lock);
    free((void *)job->layers);
    free(job);
}

static void note_warning(void *user, const char *message) {
    loader *job = user;
    if (job->result.warnings++ == 0) {
        snprintf(job->result.first_warning, sizeof job->result.first_warning, "%s", message);
    }
    SDL_LockMutex(job->lock);
    if (!job->abandoned) {
        job->on_warning(NULL, message);
    }
    SDL_UnlockMutex(job->lock);
}

static void note_sheet(void *user, const kw_sheet *sheet) {
    loader *job = user;
    editor_file *file = &job->result.file;
    editor_sheet *sheets = realloc(file->sheets, (file->sheet_count + 1) * sizeof *sheets);
    if (!sheets) {
        note_warning(job, "out of memory: a sheet is not listed");
        return;
    }
    file->sheets = sheets;
    editor_sheet *added = &sheets[file->sheet_count++];
    snprintf(added->name, sizeof added->name, "%s", sheet->name);
    added->is_read = sheet->is_read;
}

static int read_file(void *user) {
    loader *job = user;
    kw_scene_load(job->path, &job->options, &job->result.file.scene, &job->result.error);
    SDL_LockMutex(job->lock);
    job->done = true;
    const bool abandoned = job->abandoned;
    if (!abandoned) {
        job->wake();
    }
    SDL_UnlockMutex(job->lock);
    if (abandoned) {
        release(job);
    }
    return 0;
}

kw_status loader_start(const char *path, const kw_load_options *reading, kw_warning_fn *on_warning,
                       void (*wake)(void), loader **started, kw_error *error) {
    const size_t path_size = strlen(path) + 1;
    loader *job = calloc(1, sizeof *job + path_size);
    *started = NULL;
    if (!job) {
        return OUT_OF_MEMORY(error);
    }
    job->layers = (const char **)calloc(reading->layer_count + 1, sizeof *job->layers);
    job->lock = SDL_CreateMutex();
    if (!job->layers || !job->lock) {
        release(job);
        return OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < reading->layer_count; i++) {
        job->layers[i] = reading->layers[i];
    }
    job->options = (kw_load_options){.size = sizeof job->options,
                                     .format = reading->format,
                                     .on_warning = note_warning,
                                     .user = job,
                                     .format_found = &job->result.file.format,
                                     .strict = reading->strict,
                                     .all_layers = reading->all_layers,
                                     .layers = job->layers,
                                     .layer_count = reading->layer_count,
                                     .as_drawn = true,
                                     .layout = reading->layout ? job->layout : NULL,
                                     .on_sheet = note_sheet,
                                     .font = reading->font};
    snprintf(job->layout, sizeof job->layout, "%s", reading->layout ? reading->layout : "");
    job->on_warning = on_warning;
    job->wake = wake;
    memcpy(job->path, path, path_size);
    job->thread = SDL_CreateThread(read_file, "knotwork loader", job);
    if (!job->thread) {
        release(job);
        return FAIL_WITH(error, KW_ERROR_SYSTEM, "cannot start a thread to read the file: %s",
                         SDL_GetError());
    }
    *started = job;
    return KW_OK;
}

bool loader_finish(loader *job, loaded *result) {
    SDL_LockMutex(job->lock);
    const bool done = job->done;
    SDL_UnlockMutex(job->lock);
    if (done) {
        SDL_WaitThread(job->thread, NULL);
        *result = job->result;
        job->result.file = (editor_file){0};
        release(job);
    }
    return done;
}

void loader_abandon(loader *job) {
    if (!job) {
        return;
    }
    SDL_Thread *thread = job->thread;
    SDL_LockMutex(job->lock);
    const bool done = job->done;
    job->abandoned = true;
    SDL_UnlockMutex(job->lock);
    if (done) {
        SDL_WaitThread(thread, NULL);
        release(job);
    } else {
        SDL_DetachThread(thread);
    }
}
