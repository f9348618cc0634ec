/* Every function and status of numcert.h. Run it in a folder where scripts/test-c has put the certificates. */
#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <numcert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint8_t bytes[1 << 16];
    size_t length;
} file;

static file *load(const char *path) {
    file *loaded = calloc(1, sizeof *loaded);
    FILE *stream = fopen(path, "rb");
    assert(loaded && stream);
    loaded->length = fread(loaded->bytes, 1, sizeof loaded->bytes - 1, stream);
    assert(feof(stream));
    fclose(stream);
    return loaded;
}

static int passed;

static void expect(const file *certificate, const char *claims, const numcert_limits *limits, numcert_status wanted,
                   const char *words) {
    numcert_result *result;
    numcert_status status = numcert_check(certificate->bytes, certificate->length, claims, limits, &result);
    if (status != wanted || !strstr(numcert_message(result), words)) {
        fprintf(stderr, "wanted %d with \"%s\", got %d: %s\n", wanted, words, status, numcert_message(result));
        exit(1);
    }
    assert((numcert_theorem_count(result) > 0) == (status == NUMCERT_PROVED));
    numcert_result_free(result);
    passed++;
}

static void theorems_can_be_read(const file *mixed) {
    const char *claims = "let c = 2\n enclose root: sqrt(c) to 10 digits\n claim sum: 1 + 1 <= 2";
    numcert_result *result;
    assert(numcert_check(mixed->bytes, mixed->length, claims, NULL, &result) == NUMCERT_PROVED);
    assert(numcert_theorem_count(result) == 2 && !*numcert_message(result));
    assert(!strcmp(numcert_theorem_name(result, 0), "root"));
    assert(!strcmp(numcert_theorem_statement(result, 0), "let c = 2\nenclose root: sqrt(c) to 10 digits"));
    double lower = atof(numcert_theorem_lower(result, 0)), upper = atof(numcert_theorem_upper(result, 0));
    assert(lower <= sqrt(2) && sqrt(2) <= upper && lower < upper && upper - lower < 2e-10);
    assert(!numcert_theorem_lower(result, 1) && !numcert_theorem_upper(result, 1));
    assert(!numcert_theorem_name(result, 2) && !numcert_theorem_statement(result, SIZE_MAX));
    numcert_result_free(result);
    passed++;
}

static numcert_status with_rules(const file *certificate, const char *claims, const char *rules) {
    return numcert_check_with_rules(certificate->bytes, certificate->length, claims, NULL, rules, NULL);
}

static void families_are_named_and_can_be_refused(const file *mixed) {
    const char *claims = "claim sum: 1 + 1 <= 2\n claim tight: sin(pi) = 0";
    numcert_result *result;
    assert(numcert_check(mixed->bytes, mixed->length, claims, NULL, &result) == NUMCERT_PROVED);
    assert(!strcmp(numcert_theorem_rules(result, 0), "") && !strcmp(numcert_theorem_rules(result, 1), "exact"));
    assert(!numcert_theorem_rules(result, 2));
    numcert_result_free(result);
    assert(with_rules(mixed, claims, NULL) == NUMCERT_PROVED);
    assert(with_rules(mixed, claims, "odes,exact") == NUMCERT_PROVED);
    assert(with_rules(mixed, claims, "odes") == NUMCERT_REFUSED);
    assert(with_rules(mixed, claims, "") == NUMCERT_REFUSED);
    assert(with_rules(mixed, "claim sum: 1 + 1 <= 2", "") == NUMCERT_PROVED);
    assert(with_rules(mixed, claims, "exakt") == NUMCERT_BAD_ARGUMENT);
    passed++;
}

static void null_is_harmless(const file *good) {
    numcert_result *result;
    assert(numcert_check(NULL, 10, NULL, NULL, &result) == NUMCERT_BAD_ARGUMENT);
    numcert_result_free(result);
    assert(numcert_check(good->bytes, SIZE_MAX, NULL, NULL, NULL) == NUMCERT_BAD_ARGUMENT);
    assert(numcert_check(good->bytes, good->length, NULL, NULL, NULL) == NUMCERT_PROVED);
    assert(numcert_theorem_count(NULL) == 0 && !numcert_theorem_name(NULL, 0) && *numcert_message(NULL));
    numcert_result_free(NULL);
    assert(strchr(numcert_version(), '.'));
    passed++;
}

static void *check_deep_nesting(void *good) {
    static char claims[2000] = "claim deep: ";
    char *end = claims + strlen(claims);
    memset(end, '(', 900);
    expect(good, claims, NULL, NUMCERT_BAD_ARGUMENT, "nest");
    return NULL;
}

static void a_small_stack_is_enough(file *good) {
    pthread_t thread;
    pthread_attr_t attributes;
    assert(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 1 << 17));
    assert(!pthread_create(&thread, &attributes, check_deep_nesting, good) && !pthread_join(thread, NULL));
    pthread_attr_destroy(&attributes);
}

int main(void) {
    file *good = load("sine.cert"), *forged = load("forged.cert"), *mixed = load("mixed.cert");
    expect(good, NULL, &(numcert_limits){0, 0}, NUMCERT_PROVED, "");
    expect(good, NULL, &(numcert_limits){.work = 1000}, NUMCERT_LIMIT, "work");
    expect(good, NULL, &(numcert_limits){.memory = 10}, NUMCERT_LIMIT, "memory");
    expect(forged, NULL, NULL, NUMCERT_REJECTED, "does not follow");
    expect(mixed, NULL, NULL, NUMCERT_REFUTED, "wrong");
    expect(mixed, "claim undefined: 1/0 <= 1", NULL, NUMCERT_UNKNOWN, "undefined");
    expect(mixed, "claim sum: 1 + 1 <= 1", NULL, NUMCERT_STALE, "sum");
    expect(mixed, "claim other: 1 <= 2", NULL, NUMCERT_MISSING, "other");
    expect(mixed, "# nothing", NULL, NUMCERT_MISSING, "no `claim`");
    expect(mixed, "claim \xff", NULL, NUMCERT_BAD_ARGUMENT, "1:7");
    theorems_can_be_read(mixed);
    families_are_named_and_can_be_refused(mixed);
    null_is_harmless(good);
    a_small_stack_is_enough(good);
    good->bytes[good->length / 2] ^= 1;
    expect(good, NULL, NULL, NUMCERT_DAMAGED, "damaged");
    good->length = 0;
    expect(good, NULL, NULL, NUMCERT_DAMAGED, "not a numcert certificate");
    free(good), free(forged), free(mixed);
    printf("C: %d passed, 0 failed\n", passed);
}
