/* The system's sans-serif font, found with fontconfig and rasterised with SDL_ttf. */
#ifndef KNOTWORK_VIEWER_WINDOW_FONT_H
#define KNOTWORK_VIEWER_WINDOW_FONT_H

#include <knotwork/core.h>

#include <SDL.h>

typedef struct font font;

kw_status font_open(font **opened, kw_error *error);
void font_close(font *typeface);

void font_set_size(font *typeface, int pixels);
int font_height(const font *typeface);

/* Text is UTF-8, of `length` bytes. */
int font_width(font *typeface, const char *text, size_t length);

/* How many bytes of whole characters fit in `width` pixels. */
size_t font_fit(font *typeface, const char *text, size_t length, int width);

/* 32-bit pixels with the coverage in the top byte, or NULL if there is nothing to draw. */
SDL_Surface *font_render(font *typeface, const char *text, size_t length);

#endif
