/* A stand-in for FMOD. It declares the interface apart from the library, so that a slip in either shows. */
#include <stdarg.h>

#include "script.h"

enum { FLOAT, INT, BOOL, DATA };
enum { PERFORM = 0, QUERY = 1, DO_NOT_PROCESS = 6, STEREO = 3, RAW = 1, DSP = 2, END = 3, PIECEWISE = 2 };

typedef struct Dsp Dsp;

typedef struct {
    void *allocate, *reallocate, *free;
    int (*rate)(Dsp *, int *);
    void *block_size, *transforms, *panning, *speaker_mode;
    int (*clock)(Dsp *, unsigned long long *, unsigned *, unsigned *);
    void *listeners;
    void (*log)(unsigned, const char *, int, const char *, const char *, ...);
    void *user_data;
} Services;

struct Dsp {
    void *handle, *plugin;
    unsigned mask;
    int speaker_mode;
    float *sidechain;
    int sidechain_channels;
    Services *services;
    int system;
};

typedef struct {
    int count, *channels;
    unsigned *masks;
    float **samples;
    int speaker_mode;
} Buffers;

typedef struct {
    int type;
    char name[16], unit[16];
    const char *help;
    union {
        struct {
            float min, max, usual;
            struct {
                int kind;
                struct { int count; float *values, *places; } points;
            } mapping;
        } real;
        struct { int min, max, usual, is_endless; const char **names; } whole;
        struct { int usual; const char **names; } flag;
        int data_type;
    };
} Param;

typedef struct {
    unsigned sdk;
    char name[32];
    unsigned version;
    int inputs, outputs;
    int (*create)(Dsp *), (*release)(Dsp *), (*reset)(Dsp *);
    void *read;
    int (*process)(Dsp *, unsigned, const Buffers *, Buffers *, int, int);
    void *set_position;
    int count;
    Param **params;
    int (*set_float)(Dsp *, int, float), (*set_int)(Dsp *, int, int), (*set_bool)(Dsp *, int, int);
    int (*set_data)(Dsp *, int, void *, unsigned);
    int (*get_float)(Dsp *, int, float *, char *);
    int (*get_int)(Dsp *, int, int *, char *), (*get_bool)(Dsp *, int, int *, char *);
    int (*get_data)(Dsp *, int, void **, unsigned *, char *);
    void *should_process, *user_data, *on_register, *on_deregister, *on_mix;
} Plugin;

typedef struct { int kind; Plugin *plugin; } Entry;

static int get_rate(Dsp *dsp, int *rate) {
    *rate = RATE_HZ;
    return !dsp;
}

static int get_clock(Dsp *dsp, unsigned long long *clock, unsigned *offset, unsigned *length) {
    *clock = 0, *offset = state_a, *length = state_b;
    return !dsp;
}

static void log_line(unsigned level, const char *file, int line, const char *place, const char *format, ...) {
    char message[512];
    va_list rest;
    va_start(rest, format);
    vsnprintf(message, sizeof message, format, rest);
    va_end(rest);
    fprintf(stderr, "log %u %s %d %s: %s", level, file, line, place, message);
}

static Services services = {.rate = get_rate, .clock = get_clock, .log = log_line};
static Dsp dsp = {.services = &services};
static Plugin *plugin;

static Entry *entries(void) {
    Entry *(*get)(void) = (Entry *(*)(void))dlsym(library, "FMODGetPluginDescriptionList");
    REQUIRE(get && get());
    return get();
}

static void list_param(Param *param) {
    printf("%s\t%s\t", param->name, param->unit);
    REQUIRE(*param->help);
    if (param->type == FLOAT) {
        printf("%.9g\t%.9g\t%.9g", param->real.min, param->real.max, param->real.usual);
        if (param->real.mapping.kind == PIECEWISE) {
            int last = param->real.mapping.points.count - 1;
            float *values = param->real.mapping.points.values, *places = param->real.mapping.points.places;
            REQUIRE(values[0] == param->real.min && values[last] == param->real.max);
            for (int point = 0; point < last; point++)
                REQUIRE(values[point] < values[point + 1] && places[point] < places[point + 1]);
        }
    } else if (param->type == INT) {
        printf("%d\t%d\t%d", param->whole.min, param->whole.max, param->whole.usual);
        for (int value = 0; param->whole.names && value <= param->whole.max - param->whole.min; value++)
            printf("\t%s", param->whole.names[value]);
    } else if (param->type == BOOL) {
        printf("0\t1\t%d\t%s\t%s", param->flag.usual, param->flag.names[0], param->flag.names[1]);
    } else {
        REQUIRE(param->type == DATA && param->data_type == 0);
    }
    puts("");
}

static void list(void) {
    for (Entry *entry = entries(); entry->kind != END; entry++) {
        Plugin *it = entry->plugin;
        REQUIRE(entry->kind == DSP && it->sdk == 110 && it->outputs == 1 && !it->read && !it->on_mix);
        printf("#%s\t%s\n", it->name, it->inputs ? "effect" : "generator");
        for (int index = 0; index < it->count; index++)
            list_param(it->params[index]);
    }
}

static void create(const char *name) {
    for (Entry *entry = entries(); entry->kind != END; entry++)
        if (!strcmp(entry->plugin->name, name))
            plugin = entry->plugin;
    REQUIRE(plugin && !plugin->create(&dsp) && !plugin->reset(&dsp));
}

static int find(const char *name) {
    int index = plugin->count - 1;
    while (index >= 0 && strcmp(plugin->params[index]->name, name))
        index--;
    return index;
}

static int set(int index, float value) {
    switch (index < 0 ? FLOAT : plugin->params[index]->type) {
    case INT: return plugin->set_int(&dsp, index, (int)value);
    case BOOL: return plugin->set_bool(&dsp, index, (int)value);
    default: return plugin->set_float(&dsp, index, value);
    }
}

static int set_defaults(void) {
    for (int index = plugin->count - 1; index >= 0; index--) {
        Param *it = plugin->params[index];
        float usual = it->type == FLOAT ? it->real.usual : it->type == INT ? it->whole.usual : it->flag.usual;
        REQUIRE(!(it->type == DATA ? plugin->set_data(&dsp, index, NULL, 0) : set(index, usual)));
    }
    return 0;
}

static int show(int index) {
    char text[32];
    float real;
    int whole, type = plugin->params[index]->type;
    if (type == FLOAT) {
        REQUIRE(!plugin->get_float(&dsp, index, &real, NULL) && !plugin->get_float(&dsp, index, NULL, text));
    } else {
        REQUIRE(!(type == INT ? plugin->get_int : plugin->get_bool)(&dsp, index, &whole, text));
        real = whole;
    }
    return printf("%g %s\n", real, text) < 0;
}

static int set_file(void *bytes, unsigned size) {
    void *kept;
    unsigned kept_size;
    int status = plugin->set_data(&dsp, find("file"), bytes, size);
    REQUIRE(!plugin->get_data(&dsp, find("file"), &kept, &kept_size, NULL));
    REQUIRE(status || (kept_size == size && (!size || !memcmp(kept, bytes, size))));
    return status;
}

static int reset(void) { return plugin->reset(&dsp); }

static int process(float *input, float *output, unsigned frames, int is_idle) {
    int asked = 0;
    unsigned masks[2] = {0, 0};
    Buffers in = {plugin->inputs, &inputs, masks, &input, RAW}, out = {1, &asked, masks + 1, &output, 0};
    int status = plugin->process(&dsp, frames, &in, &out, is_idle, QUERY);
    REQUIRE(asked == (plugin->inputs ? inputs : 2) && out.speaker_mode == (plugin->inputs ? RAW : STEREO));
    if (status == DO_NOT_PROCESS) {
        fputs("asleep\n", stderr);
        memset(output, 0, sizeof(float) * frames * outputs);
        return 0;
    }
    out.channels = &outputs;
    return status ? status : plugin->process(&dsp, frames, &in, &out, is_idle, PERFORM);
}

static void release(void) { REQUIRE(!plugin->release(&dsp) && plugin->reset(&dsp) && plugin->reset(NULL)); }
