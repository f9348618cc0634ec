/* The numcert checker: a certificate in, theorems or a rejection out. Link with -lnumcert_c.
 *
 * There is no global state, so any thread may call any function. Strings are UTF-8 and end in a zero byte.
 */
#ifndef NUMCERT_H
#define NUMCERT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Only NUMCERT_PROVED is success. A later release may add other values. */
typedef int32_t numcert_status;
enum {
    NUMCERT_PROVED = 0,         /* Every item is a theorem. */
    NUMCERT_REFUTED = 1,        /* An item is false. */
    NUMCERT_UNKNOWN = 2,        /* The certificate holds no evidence for an item. */
    NUMCERT_STALE = 3,          /* An item, or a definition that it uses, differs in the certificate. */
    NUMCERT_MISSING = 4,        /* An item is not in the certificate, or there is no item at all. */
    NUMCERT_REJECTED = 5,       /* The evidence does not establish an item. */
    NUMCERT_LIMIT = 6,          /* Checking would go past a limit. */
    NUMCERT_DAMAGED = 7,        /* The bytes are not a certificate that this release can read. */
    NUMCERT_BAD_ARGUMENT = 8,   /* The claims or the rules cannot be read, or `certificate` is null. */
    NUMCERT_INTERNAL_ERROR = 9, /* A bug in the checker, or no thread could be started. */
    NUMCERT_REFUSED = 10        /* An item needs a family of rules that is not allowed. */
};

/* What the checker may spend on each item. Zero stands for the default. */
typedef struct {
    uint64_t work;   /* Steps of roughly a nanosecond. The count is the same on every machine. */
    uint64_t memory; /* Bytes, roughly. */
} numcert_limits;

typedef struct numcert_result numcert_result;

/* Demands that the certificate proves every item of `claims`, the text of a claims file.
 *
 * If `claims` is null, it demands the certificate's own items, which may be about anything: read their statements.
 * `limits` may be null. Unless `result` is null, it receives a value for numcert_result_free, whatever the status.
 * The work is done on a thread of its own, so the size of the caller's stack does not matter.
 */
numcert_status numcert_check(const uint8_t *certificate, size_t length, const char *claims,
                             const numcert_limits *limits, numcert_result **result);

/* The same, but an item may rest on no family of rules but those in `rules`, such as "limits,exact".
 *
 * The core is always allowed, and "" is the core alone. If `rules` is null, every family is allowed.
 */
numcert_status numcert_check_with_rules(const uint8_t *certificate, size_t length, const char *claims,
                                        const numcert_limits *limits, const char *rules, numcert_result **result);

/* Why the status is not NUMCERT_PROVED, or "" if it is. Every string lasts as long as its result. */
const char *numcert_message(const numcert_result *result);

/* The theorems are in the order of the claims. There are none unless the status is NUMCERT_PROVED. */
size_t numcert_theorem_count(const numcert_result *result);

/* These five give null if there is no such theorem. */
const char *numcert_theorem_name(const numcert_result *result, size_t index);
/* The definitions that it uses and then the item itself, one on each line. */
const char *numcert_theorem_statement(const numcert_result *result, size_t index);
/* The families of rules that it rests on beside the core, with commas between. "" if there are none. */
const char *numcert_theorem_rules(const numcert_result *result, size_t index);
/* The bounds of an `enclose` as exact decimal numbers, such as "-1.25e-7". Null for a `claim`. */
const char *numcert_theorem_lower(const numcert_result *result, size_t index);
const char *numcert_theorem_upper(const numcert_result *result, size_t index);

/* Null is allowed. */
void numcert_result_free(numcert_result *result);

/* The version of the library, such as "0.1.0". */
const char *numcert_version(void);

#ifdef __cplusplus
}
#endif

#endif
