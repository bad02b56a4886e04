/* Plays a plugin in a real FMOD Core, with no sound card: HOST FMOD LIBRARY NUMBER SEED_INDEX OUT.wav
 * The plugin of that number gets its first preset and seed 7. Every other one is created and released.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

enum { WAV_WITHOUT_CLOCK = 5, STEREO = 3, BLOCKS = 48 };

static void *fmod;

static void *function(const char *name) {
    void *found = dlsym(fmod, name);
    if (!found)
        fprintf(stderr, "FMOD has no %s\n", name), exit(1);
    return found;
}

static void check(const char *name, int status) {
    if (status)
        fprintf(stderr, "%s gave %d\n", name, status), exit(1);
}

#define CALL(name, types, ...) check(#name, ((int(*) types)function("FMOD_" #name))(__VA_ARGS__))

int main(int count, char **arguments) {
    if (count != 6 || !(fmod = dlopen(arguments[1], RTLD_NOW)))
        return fprintf(stderr, "cannot load FMOD: %s\n", dlerror()), 1;

    /* Newer ones take the version that the caller was written for, and refuse any but their own. */
    int (*create)(void **, unsigned) = (int (*)(void **, unsigned))function("FMOD_System_Create");
    void *system, *dsp, *channel;
    int status = 1, plugins;
    for (unsigned version = 0x020000; status && version < 0x020a00; version++)
        status = create(&system, version);
    check("System_Create", status);

    unsigned library, plugin;
    CALL(System_SetOutput, (void *, int), system, WAV_WITHOUT_CLOCK);
    CALL(System_SetSoftwareFormat, (void *, int, int, int), system, 48000, STEREO, 0);
    CALL(System_SetDSPBufferSize, (void *, unsigned, int), system, 1024, 4);
    CALL(System_Init, (void *, int, unsigned, void *), system, 8, 0, arguments[5]);
    CALL(System_LoadPlugin, (void *, const char *, unsigned *, unsigned), system, arguments[2], &library, 0);
    CALL(System_GetNumNestedPlugins, (void *, unsigned, int *), system, library, &plugins);
    for (int number = 0; number < plugins; number++) {
        CALL(System_GetNestedPlugin, (void *, unsigned, int, unsigned *), system, library, number, &plugin);
        CALL(System_CreateDSPByPlugin, (void *, unsigned, void **), system, plugin, &dsp);
        if (number != atoi(arguments[3])) {
            CALL(DSP_Release, (void *), dsp);
            continue;
        }
        CALL(DSP_SetParameterInt, (void *, int, int), dsp, 0, 1);
        CALL(DSP_SetParameterInt, (void *, int, int), dsp, atoi(arguments[4]), 7);
        CALL(System_PlayDSP, (void *, void *, void *, int, void **), system, dsp, NULL, 0, &channel);
    }
    for (int block = 0; block < BLOCKS; block++)
        CALL(System_Update, (void *), system);
    CALL(System_Release, (void *), system);
    return 0;
}
