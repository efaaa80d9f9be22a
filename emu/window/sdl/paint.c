// Boxes, lettering and the machine's picture.
#include "emu/window/sdl/state.h"
#include "lib/base/text.h"

#define PHOSPHOR 0xFFEAF0EAU
#define UNLIT 0xFF000000U

enum { GLYPH_COUNT = FONT_BYTES / GLYPH_HEIGHT };

static SDL_Texture *new_texture(Window *window, int width, int height) {
    return window->sdl.SDL_CreateTexture(window->renderer, SDL_PIXELFORMAT_ARGB8888,
                                         SDL_TEXTUREACCESS_STREAMING, width, height);
}

// One column of glyphs. It is always the built-in font, which is sure to be legible.
static bool draw_letters(Window *window) {
    Font font;
    void *pixels;
    int pitch;
    if (window->sdl.SDL_LockTexture(window->letters, NULL, &pixels, &pitch))
        return false;
    font_built_in(&font);
    for (int y = 0; y < FONT_BYTES; y++) {
        uint32_t *row = (uint32_t *)pixels + y * (pitch / 4);
        for (int x = 0; x < GLYPH_WIDTH; x++)
            row[x] = font.rows[y] << x & 0x80 ? 0xFFFFFFFF : 0;
    }
    window->sdl.SDL_UnlockTexture(window->letters);
    return true;
}

bool paint_make_textures(Window *window) {
    window->picture = new_texture(window, PICTURE_WIDTH, PICTURE_HEIGHT);
    window->letters = new_texture(window, GLYPH_WIDTH, FONT_BYTES);
    if (!window->picture || !window->letters)
        return false;
    window->sdl.SDL_SetTextureBlendMode(window->letters, SDL_BLENDMODE_BLEND);
    return draw_letters(window);
}

void paint_box(Window *window, SDL_Rect box, uint32_t colour) {
    window->sdl.SDL_SetRenderDrawColor(window->renderer, (Uint8)(colour >> 16),
                                       (Uint8)(colour >> 8), (Uint8)colour, (Uint8)(colour >> 24));
    window->sdl.SDL_RenderFillRect(window->renderer, &box);
}

int paint_text(Window *window, int x, int y, int scale, const char *text, uint32_t colour) {
    window->sdl.SDL_SetTextureColorMod(window->letters, (Uint8)(colour >> 16), (Uint8)(colour >> 8),
                                       (Uint8)colour);
    for (; *text && *text != '\n'; x += GLYPH_WIDTH * scale) {
        uint32_t code;
        text += text_character(text, &code);
        int glyph = code >= GLYPH_COUNT ? '?' : (int)code;
        SDL_Rect from = {0, glyph * GLYPH_HEIGHT, GLYPH_WIDTH, GLYPH_HEIGHT};
        SDL_Rect to = {x, y, GLYPH_WIDTH * scale, GLYPH_HEIGHT * scale};
        if (glyph > ' ' && x > -to.w && x < window->layout.width)
            window->sdl.SDL_RenderCopy(window->renderer, window->letters, &from, &to);
    }
    return x;
}

void paint_picture(Window *window) {
    void *pixels;
    int pitch;
    if (window->sdl.SDL_LockTexture(window->picture, NULL, &pixels, &pitch))
        return;
    for (int y = 0; y < PICTURE_HEIGHT; y++) {
        uint32_t *row = (uint32_t *)pixels + y * (pitch / 4);
        for (int x = 0; x < PICTURE_WIDTH; x++)
            row[x] = window->shown.dots[y][x] ? PHOSPHOR : UNLIT;
    }
    window->sdl.SDL_UnlockTexture(window->picture);
    window->sdl.SDL_RenderCopy(window->renderer, window->picture, NULL, &window->layout.picture);
}
