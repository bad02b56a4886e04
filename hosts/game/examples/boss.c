/* Plays a factory score for two seconds, and writes raw stereo floats to the file that is named.
 *
 *     cc boss.c -I target/bundled target/bundled/libimago_game.a -pthread -ldl -lm -o boss
 */
#include <stdio.h>
#include <stdlib.h>

#include "imago.h"

enum { RATE_HZ = 48000, FRAMES = 480 };

static void check(ImagoResult result) {
    if (result != IMAGO_OK) {
        fprintf(stderr, "imago: %s\n", imago_last_error());
        exit(1);
    }
}

int main(int count, char **arguments) {
    FILE *file = count == 2 ? fopen(arguments[1], "wb") : NULL;
    if (!file) {
        fprintf(stderr, "usage: boss OUTPUT\n");
        return 2;
    }

    /* While the level loads. */
    Imago *music;
    size_t impact;
    check(imago_create("score", RATE_HZ, &music));
    check(imago_load_preset(music, "Boss Fight"));
    check(imago_set_text(music, "seed", "7"));
    check(imago_find_param(music, "impact", &impact));

    ImagoParam param;
    for (size_t index = 0; imago_param(music, index, &param) == IMAGO_OK; index++)
        printf("%s: %g to %g\n", param.id, param.min, param.max);

    for (int block = 0; block < 200; block++) {
        /* In the game's thread: the boss is hit after one second. */
        if (block == 100)
            check(imago_set(music, impact, 1.0f));

        /* In the audio callback. */
        float samples[2 * FRAMES];
        check(imago_render(music, samples, FRAMES, 2));
        fwrite(samples, sizeof samples, 1, file);
    }

    imago_destroy(music);
    return fclose(file) != 0;
}
