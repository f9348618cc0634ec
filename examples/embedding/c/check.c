/* Usage: check FILE.cert [TEXT_OF_THE_CLAIMS] */
#include <numcert.h>
#include <stdio.h>

int main(int argc, char **argv) {
    static uint8_t bytes[1 << 20];
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    if (!file) return fputs("cannot open the certificate\n", stderr), 2;
    size_t length = fread(bytes, 1, sizeof bytes, file);
    fclose(file);

    numcert_result *result;
    numcert_status status = numcert_check(bytes, length, argv[2], NULL, &result);
    if (status != NUMCERT_PROVED) fprintf(stderr, "not proved: %s\n", numcert_message(result));
    for (size_t i = 0; i < numcert_theorem_count(result); i++) puts(numcert_theorem_statement(result, i));
    numcert_result_free(result);
    return status != NUMCERT_PROVED;
}
