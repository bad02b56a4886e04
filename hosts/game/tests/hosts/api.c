/* Calls every function of the C API, rightly and wrongly. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "imago.h"

static int failures;

static void expect(int line, ImagoResult got, ImagoResult wanted, const char *words) {
    if (got != wanted || !strstr(imago_last_error(), words))
        failures++, fprintf(stderr, "line %d gave %d: %s\n", line, got, imago_last_error());
}

#define OK(call) expect(__LINE__, call, IMAGO_OK, "")
#define TRUE(claim) expect(__LINE__, claim, 1, "")
#define FAILS(call, kind, words) expect(__LINE__, call, IMAGO_ERROR_##kind, words)
#define NULL_IS_REFUSED(call) FAILS(call, ARGUMENT, "null")

static const char SCORE[] = "version = 1\ninstrument = \"score\"\n"
                            "[controls.speed]\nmin = -10\nmax = 30\ndefault = 10\n"
                            "[tracks.pad]\ninstrument = \"bob\"\n";
static const uint8_t NOTE[] = {0x90, 60, 100};
static float samples[2 * 4800], value;
static size_t number;
static ImagoParam param;
static ImagoPreset preset;

static int sounds(Imago *imago) {
    OK(imago_render(imago, samples, 4800, 2));
    return samples[9598] != 0;
}

static void null_pointers(Imago *imago) {
    Imago *other = imago;
    NULL_IS_REFUSED(imago_instrument(0, NULL));
    NULL_IS_REFUSED(imago_create(NULL, 48000, &other));
    TRUE(other == NULL);
    NULL_IS_REFUSED(imago_create("bob", 48000, NULL));
    NULL_IS_REFUSED(imago_create_from_memory(NULL, 9, 48000, &other));
    NULL_IS_REFUSED(imago_unity_set_file(1, NULL, 9));
    imago_destroy(NULL);
    /* Once with no handle, and once with nothing else. */
    for (int has = 0; has < 2; has++) {
        Imago *it = has ? imago : NULL;
        NULL_IS_REFUSED(imago_preset(it, 0, has ? NULL : &preset));
        NULL_IS_REFUSED(imago_load_preset(it, has ? NULL : "a"));
        NULL_IS_REFUSED(imago_load_memory(it, has ? NULL : "a", 1));
        NULL_IS_REFUSED(imago_load_file(it, has ? NULL : "a"));
        NULL_IS_REFUSED(imago_param(it, 0, has ? NULL : &param));
        NULL_IS_REFUSED(imago_find_param(it, "seed", has ? NULL : &number));
        NULL_IS_REFUSED(imago_set_text(it, "seed", has ? NULL : "1"));
        NULL_IS_REFUSED(imago_get(it, 0, has ? NULL : &value));
        NULL_IS_REFUSED(imago_send_midi(it, has ? NULL : NOTE, 3));
        NULL_IS_REFUSED(imago_latency(it, has ? NULL : &number));
        NULL_IS_REFUSED(imago_render(it, has ? NULL : samples, 1, 2));
    }
    NULL_IS_REFUSED(imago_set(NULL, 0, 0));
    NULL_IS_REFUSED(imago_note_on(NULL, 60, 1));
    NULL_IS_REFUSED(imago_note_off(NULL, 60));
    NULL_IS_REFUSED(imago_set_tempo(NULL, 90));
    NULL_IS_REFUSED(imago_reset(NULL));
}

static void wrong_arguments(Imago *bob) {
    Imago *other;
    FAILS(imago_create("bbo", 48000, &other), NOT_FOUND, "did you mean `bob`?");
    FAILS(imago_create("\xFF", 48000, &other), ARGUMENT, "UTF-8");
    FAILS(imago_create("bob", 0, &other), ARGUMENT, "sample rate");
    FAILS(imago_create_from_memory(SCORE, 30, 48000, &other), FILE, "line 2");
    FAILS(imago_create_from_memory(SCORE, SIZE_MAX, 48000, &other), ARGUMENT, "size");
    FAILS(imago_load_memory(bob, SCORE, sizeof SCORE), FILE, "for Score, not BOB");
    FAILS(imago_load_file(bob, "missing.toml"), FILE, "missing.toml");
    FAILS(imago_load_preset(bob, "Berlin Night Trian"), NOT_FOUND, "`Berlin Night Train`");
    FAILS(imago_find_param(bob, "cutof", &number), NOT_FOUND, "`cutoff`");
    FAILS(imago_set_text(bob, "cutoff", "loud"), ARGUMENT, "`cutoff` takes");
    OK(imago_find_param(bob, "SEED", &number));
    FAILS(imago_set(bob, number, -1), ARGUMENT, "range");
    FAILS(imago_set(bob, number, 1.5f), ARGUMENT, "whole");
    FAILS(imago_set(bob, number, NAN), ARGUMENT, "range");
    FAILS(imago_set(bob, SIZE_MAX, 0), NOT_FOUND, "index");
    FAILS(imago_note_on(bob, 316, 1), ARGUMENT, "key");
    FAILS(imago_note_on(bob, 60, NAN), ARGUMENT, "velocity");
    FAILS(imago_send_midi(bob, NOTE, 2), ARGUMENT, "MIDI");
    FAILS(imago_set_tempo(bob, 0), ARGUMENT, "tempo");
    FAILS(imago_render(bob, samples, 1, 0), ARGUMENT, "channels");
    FAILS(imago_render(bob, samples, 1, 33), ARGUMENT, "channels");
    FAILS(imago_render(bob, samples, SIZE_MAX, 2), ARGUMENT, "size");
    FAILS(imago_unity_set_file(100, SCORE, sizeof SCORE), ARGUMENT, "1 to 99");
    OK(imago_render(bob, samples, 0, 2));
}

static void notes(Imago *bob) {
    TRUE(sounds(bob));
    OK(imago_send_midi(bob, NOTE, 3));
    OK(imago_reset(bob));
    TRUE(!sounds(bob));
    OK(imago_reset(bob));
    OK(imago_note_on(bob, 60, 1));
    TRUE(sounds(bob));
    for (int sent = 0; sent < 1024; sent++)
        OK(imago_note_off(bob, 60));
    FAILS(imago_note_off(bob, 60), BUSY, "waiting");
    sounds(bob);
    OK(imago_note_off(bob, 60));
}

static void controls(void) {
    Imago *score;
    OK(imago_create_from_memory(SCORE, sizeof SCORE, 48000, &score));
    OK(imago_param(score, 0, &param));
    TRUE(!strcmp(param.id, "speed") && param.min == -10 && param.max == 30 && param.default_value == 10);
    TRUE(!imago_get(score, 0, &value) && value == 10);
    OK(imago_set(score, 0, 20));
    TRUE(!imago_get(score, 0, &value) && value == 20);
    FAILS(imago_set(score, 0, 31), ARGUMENT, "range");
    TRUE(!imago_find_param(score, "trigger", &number) && !imago_param(score, number, &param));
    TRUE(param.is_whole && !strcmp(param.choices, "midi\ntransport\nfree"));
    TRUE(!imago_latency(score, &number) && number > 0 && sounds(score));
    imago_destroy(score);
}

int main(void) {
    Imago *imago;
    ImagoInstrument instrument;
    puts(imago_version());
    for (size_t index = 0; imago_instrument(index, &instrument) == IMAGO_OK; index++) {
        OK(imago_create(instrument.id, 44100, &imago));
        for (number = 0; imago_preset(imago, number, &preset) == IMAGO_OK; number++)
            OK(imago_load_preset(imago, preset.name));
        printf("%s %d %zu\n", instrument.id, instrument.is_effect, number);
        imago_destroy(imago);
    }
    OK(imago_create("bob", 48000, &imago));
    null_pointers(imago);
    wrong_arguments(imago);
    notes(imago);
    imago_destroy(imago);
    controls();
    return failures != 0;
}
