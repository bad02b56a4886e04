/* Runs a stand-in for an engine: HOST LIBRARY list, or HOST LIBRARY PLUGIN and then these words.
 *
 *   set NAME VALUE     defaults (sets every parameter to its default, last first)     show NAME
 *   file PATH          input PATH (raw floats)     channels IN OUT     reset     render FRAMES
 *   state A B (FMOD: the clock's offset and length; Unity: the flags, and whether to work in place)
 *   refused (the next word must fail)
 *
 * Audio and lists go to standard output. It all runs on a stack as small as that of FMOD's mixer.
 */
#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(claim) ((claim) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #claim), exit(1)))

enum { RATE_HZ = 48000, BLOCK = 500, WIDEST = 32, STACK_BYTES = 80 * 1024 };

static void *library;
static int inputs = 2, outputs = 2;
static unsigned state_a, state_b;

static void list(void);
static void create(const char *name);
static int find(const char *name);
static int set(int index, float value);
static int set_defaults(void);
static int show(int index);
static int set_file(void *bytes, unsigned size);
static int reset(void);
static int process(float *input, float *output, unsigned frames, int is_idle);
static void release(void);

static int send_file(const char *path) {
    static char bytes[1 << 20];
    FILE *file = fopen(path, "rb");
    REQUIRE(file);
    int status = set_file(bytes, (unsigned)fread(bytes, 1, sizeof bytes, file));
    memset(bytes, 0xFF, sizeof bytes);
    fclose(file);
    return status;
}

static int render(FILE *source, unsigned frames) {
    static float input[BLOCK * WIDEST], output[BLOCK * WIDEST];
    for (unsigned done = 0; done < frames; done += BLOCK) {
        unsigned length = frames - done < BLOCK ? frames - done : BLOCK;
        for (int index = 0; index < BLOCK * WIDEST; index++)
            input[index] = 0, output[index] = NAN;
        int is_idle = !source || !fread(input, sizeof(float) * inputs, length, source);
        int status = process(input, output, length, is_idle);
        if (status)
            return status;
        fwrite(output, sizeof(float) * outputs, length, stdout);
    }
    return 0;
}

static void *run(void *arguments) {
    char **word = arguments;
    if (!strcmp(*word, "list")) {
        list();
        return NULL;
    }
    create(*word);
    FILE *source = NULL;
    while (*++word) {
        int must_fail = !strcmp(*word, "refused"), status = 0;
        const char *verb = *(word += must_fail);
        if (!strcmp(verb, "set"))
            status = set(find(word[1]), strtof(word[2], NULL)), word += 2;
        else if (!strcmp(verb, "defaults"))
            status = set_defaults();
        else if (!strcmp(verb, "show"))
            status = show(find(*++word));
        else if (!strcmp(verb, "file"))
            status = send_file(*++word);
        else if (!strcmp(verb, "input"))
            REQUIRE((source = fopen(*++word, "rb")));
        else if (!strcmp(verb, "channels"))
            inputs = atoi(word[1]), outputs = atoi(word[2]), word += 2;
        else if (!strcmp(verb, "state"))
            state_a = atoi(word[1]), state_b = atoi(word[2]), word += 2;
        else if (!strcmp(verb, "reset"))
            status = reset();
        else if (!strcmp(verb, "render"))
            status = render(source, atoi(*++word));
        else
            REQUIRE(!"a known word");
        if (status)
            fprintf(stderr, "%s gave %d\n", verb, status);
        REQUIRE(!status == !must_fail);
    }
    release();
    return NULL;
}

int main(int count, char **arguments) {
    pthread_attr_t attributes;
    pthread_t thread;
    REQUIRE(count > 2 && (library = dlopen(arguments[1], RTLD_NOW)));
    pthread_attr_init(&attributes);
    /* Some systems allow no stack this small, and keep their own. */
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    REQUIRE(!pthread_create(&thread, &attributes, run, arguments + 2));
    return pthread_join(thread, NULL);
}
