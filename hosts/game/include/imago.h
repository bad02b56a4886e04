/* Imago's C API. This file is generated from hosts/game/src/c; docs/games.md is the manual.
 *
 * Any thread may call any function, and a change acts at the start of the next imago_render. Functions that are
 * marked real-time never allocate or wait; keep the others, except notes, off the audio thread. Text is UTF-8.
 * A null pointer is refused. Any other must point to what its type says, and a handle must not have been destroyed.
 */
#ifndef IMAGO_H
#define IMAGO_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An instrument, which plays by itself until it is sent a note, or an effect. */
typedef struct Imago Imago;

/* `IMAGO_OK`, or the kind of error. A call that fails changes nothing in the instance. */
typedef int32_t ImagoResult;

#define IMAGO_OK 0

/* An argument is null, malformed or out of range. */
#define IMAGO_ERROR_ARGUMENT 1

/* No instrument, preset or parameter has that name or index. */
#define IMAGO_ERROR_NOT_FOUND 2

/* A file cannot be read, or is for another instrument. */
#define IMAGO_ERROR_FILE 3

/* Too many notes are waiting, or another thread is rendering. */
#define IMAGO_ERROR_BUSY 4

/* A fault in Imago. After one in rendering, the instance stays silent. */
#define IMAGO_ERROR_INTERNAL 5

/* A sentence on this thread's last error, which lasts until its next. It is never null. */
const char *imago_last_error(void);

/* The library's version, such as "1.2.3". */
const char *imago_version(void);

/* An instrument or an effect. */
typedef struct ImagoInstrument {
    char id[32];
    char name[32];
    char summary[256];
    int32_t is_effect;
} ImagoInstrument;

/* A factory preset. */
typedef struct ImagoPreset {
    char name[128];
} ImagoPreset;

/* Describes an instrument. Count up from 0 until `IMAGO_ERROR_NOT_FOUND` to list them all. */
ImagoResult imago_instrument(size_t index, ImagoInstrument *instrument);

/* Creates an instrument by its id, for a rate from 1000 to 768000 Hz. After an error the handle is null. */
ImagoResult imago_create(const char *id, uint32_t rate_hz, Imago **imago);

/* Creates whichever instrument a file is for, and loads the file as `imago_load_memory` does. */
ImagoResult imago_create_from_memory(const void *file, size_t size, uint32_t rate_hz, Imago **imago);

/* Frees an instance that no other thread is using. A null handle is ignored. */
void imago_destroy(Imago *imago);

/* Describes a factory preset. Count up from 0 until `IMAGO_ERROR_NOT_FOUND` to list them all. */
ImagoResult imago_preset(Imago *imago, size_t index, ImagoPreset *preset);

/* Loads a factory preset. Like every preset, it leaves the seed and the trigger alone. */
ImagoResult imago_load_preset(Imago *imago, const char *name);

/* Loads a preset file, a score, a score from `imago pack`, or a .4ki or .4kp. It stays off the disk, and does
 * not need the memory afterwards. */
ImagoResult imago_load_memory(Imago *imago, const void *file, size_t size);

/* Loads a preset, score or patch from the disk with the files that it names, or a sample for what takes one. */
ImagoResult imago_load_file(Imago *imago, const char *path);

/* Gives a file in memory a number from 1 to 99, for Unity's plugins to pick with their `file` parameter. Those
 * that have picked it already load it now. A size of 0 frees the number. */
ImagoResult imago_unity_set_file(uint32_t number, const void *file, size_t size);

/* A parameter. A score's controls come first, under their own names and ranges. */
typedef struct ImagoParam {
    char id[132];
    char name[132];
    /* Empty for a plain number, and for an amount, which runs from 0 to 1. */
    char unit[16];
    char help[512];
    /* The names of its values from `min` up, with a newline between them, or nothing. */
    char choices[1024];
    float min;
    float max;
    float default_value;
    /* Whether it takes only whole numbers, as choices and switches do. */
    int32_t is_whole;
} ImagoParam;

/* Describes a parameter. Count up from 0 until `IMAGO_ERROR_NOT_FOUND` to list them all. */
ImagoResult imago_param(Imago *imago, size_t index, ImagoParam *param);

/* Finds the index of a parameter or control by its id, in any letter case. */
ImagoResult imago_find_param(Imago *imago, const char *id, size_t *index);

/* Sets a parameter as `imago render --set` does, from text such as "2 kHz", "50%" or a choice's name. */
ImagoResult imago_set_text(Imago *imago, const char *id, const char *value);

/* Real-time. Sets a parameter. Of the values that it is given between two renders, the last counts. */
ImagoResult imago_set(Imago *imago, size_t index, float value);

/* Real-time. Gets the value that a parameter was last given, by a call or by a preset. */
ImagoResult imago_get(Imago *imago, size_t index, float *value);

/* Plays a key from 0 to 127 at a velocity from 0 to 1. It sets `trigger` to `midi`, so the instrument no longer
 * plays by itself. Notes allocate nothing, and wait only for another thread's note. */
ImagoResult imago_note_on(Imago *imago, int32_t key, float velocity);

/* Releases a key. */
ImagoResult imago_note_off(Imago *imago, int32_t key);

/* Sends one MIDI channel message: a note on any channel, a bend or a controller. */
ImagoResult imago_send_midi(Imago *imago, const uint8_t *message, size_t size);

/* Real-time. Sets the tempo that synced settings follow, from 20 to 999. It starts at 120. */
ImagoResult imago_set_tempo(Imago *imago, float bpm);

/* Real-time. Cuts the sound and starts again from the beginning, with the same settings. */
ImagoResult imago_reset(Imago *imago);

/* Real-time. Gets how late a change, or an effect's input, is heard. An instrument's first frame is not late. */
ImagoResult imago_latency(Imago *imago, size_t *frames);

/* Real-time. Writes the next frames over an interleaved buffer of 1 to 32 channels, which holds an effect's
 * input. An instrument fills the first two channels, or mixes down to one. An effect treats the first twelve. */
ImagoResult imago_render(Imago *imago, float *samples, size_t frames, uint32_t channels);

#ifdef __cplusplus
}
#endif

#endif
