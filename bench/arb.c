/* Prints the seconds that Arb takes for one integral. arb.py defines the names in capitals. */

#include <acb_calc.h>
#include <acb_hypgeom.h>
#include <stdio.h>
#include <time.h>

static int integrand(acb_ptr result, const acb_t x, void *values, slong order, slong bits) {
    acb_ptr v = values;
    (void)order;
    STEPS
    acb_set(result, RESULT);
    return 0;
}

/* Returns whether the width of the result is below 2^-BITS of its size. */
static int integrate(acb_ptr values, slong bits) {
    acb_calc_integrate_opt_t options;
    acb_calc_integrate_opt_init(options);
    options->eval_limit = 10000000;
    options->depth_limit = 10000;
    acb_ptr numbers = _acb_vec_init(3);
    acb_set_si(numbers + 1, START);
    acb_set_si(numbers + 2, END);
    mag_t tolerance;
    mag_init(tolerance);
    mag_set_ui_2exp_si(tolerance, 1, -bits);
    acb_calc_integrate(numbers, integrand, values, numbers + 1, numbers + 2, bits, tolerance, options, bits);
    int is_narrow = arb_rel_accuracy_bits(acb_realref(numbers)) >= BITS;
    mag_clear(tolerance);
    _acb_vec_clear(numbers, 3);
    return is_narrow;
}

static double now(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

int main(void) {
    acb_ptr values = _acb_vec_init(VALUES);
    slong bits = BITS;
    while (!integrate(values, bits)) {
        bits += 4;
        if (bits > BITS + 120) return 1;
    }
    double best = 1e9;
    for (int round = 0; round < 5; round++) {
        double start = now();
        int count = 0;
        for (; now() - start < 0.02; count++) integrate(values, bits);
        double each = (now() - start) / count;
        if (each < best) best = each;
    }
    printf("%g\n", best);
    return 0;
}
