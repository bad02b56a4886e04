/* A stand-in for Unity. It declares the interface apart from the library, so that a slip in either shows. */
#include "script.h"

enum { PLAYING = 1, FILE_NUMBER = 5 };

typedef struct {
    uint32_t size, rate;
    uint64_t tick, previous_tick;
    float *sidechain;
    void *plugin;
    uint32_t flags;
    void *own, *spatializer;
    uint32_t block, host_version;
    void *ambisonics;
} Effect;

typedef struct {
    char name[16], unit[16];
    const char *help;
    float min, max, usual, scale, exponent;
} Param;

typedef struct {
    uint32_t size, param_size, api, version, channels, count;
    uint64_t flags;
    char name[32];
    int (*create)(Effect *), (*release)(Effect *), (*reset)(Effect *);
    int (*process)(Effect *, float *, float *, unsigned, int, int);
    void *set_position;
    Param *params;
    int (*set)(Effect *, int, float), (*get)(Effect *, int, float *, char *);
    int (*get_buffer)(Effect *, const char *, float *, int);
} Plugin;

static Effect effect = {.size = sizeof(Effect), .rate = RATE_HZ};
static Plugin **all, *plugin;

static int count(void) {
    int (*get)(Plugin ***) = (int (*)(Plugin ***))dlsym(library, "UnityGetAudioEffectDefinitions");
    REQUIRE(get && !get(NULL));
    return get(&all);
}

static void list(void) {
    for (int index = 0, total = count(); index < total; index++) {
        Plugin *it = all[index];
        REQUIRE(it->size == sizeof(Plugin) && it->param_size == sizeof(Param) && it->api == 0x010402);
        printf("#%s\t%s\n", it->name, it->channels ? "generator" : "effect");
        for (Param *param = it->params; param < it->params + it->count; param++) {
            REQUIRE(*param->help && param->exponent > 0 && isfinite(param->exponent));
            REQUIRE(param->scale == (strcmp(param->unit, "%") ? 1 : 100));
            printf("%s\t%s\t%.9g\t%.9g\t%.9g\n", param->name, param->unit, param->min, param->max, param->usual);
        }
    }
}

static void create(const char *name) {
    for (int index = count() - 1; index >= 0; index--)
        if (!strcmp(all[index]->name, name))
            plugin = all[index];
    REQUIRE(plugin && !plugin->create(&effect));
    state_a = PLAYING;
}

static int find(const char *name) {
    int index = (int)plugin->count - 1;
    while (index >= 0 && strcmp(plugin->params[index].name, name))
        index--;
    return index;
}

static int set(int index, float value) { return plugin->set(&effect, index, value); }

static int set_defaults(void) {
    for (int index = (int)plugin->count - 1; index >= 0; index--)
        REQUIRE(!set(index, plugin->params[index].usual));
    return 0;
}

static int show(int index) {
    float value;
    return plugin->get(&effect, index, &value, NULL) || printf("%g\n", value) < 0;
}

/* As in a game, the mixer has picked the number before a script fills it. */
static int set_file(void *bytes, unsigned size) {
    typedef int (*Give)(uint32_t, void *, size_t);
    Give give = (Give)dlsym(library, "imago_unity_set_file");
    REQUIRE(give && !set(find("file"), FILE_NUMBER));
    return give(FILE_NUMBER, bytes, size);
}

static int reset(void) { return plugin->reset(&effect); }

static int process(float *input, float *output, unsigned frames, int is_idle) {
    (void)is_idle;
    effect.flags = state_a;
    if (state_b)
        input = memcpy(output, input, sizeof(float) * frames * inputs);
    return plugin->process(&effect, input, output, frames, inputs, outputs);
}

static void release(void) { REQUIRE(!plugin->release(&effect) && plugin->reset(&effect) && plugin->reset(NULL)); }
