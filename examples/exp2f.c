// 2^x for floats, as math libraries write it. To prove its error:
//     numcert ulp examples/exp2f.c --function exp2f --against '2^x' --on '[-126, 128)'
#include <errno.h>
#include <math.h>
#include <stdint.h>

// The bits of 2^(i/8), less i << 49.
static const uint64_t table[8] = {
    0x3ff0000000000000, 0x3fef72b83c7d517b, 0x3fef06fe0a31b715, 0x3feebfdad5362a27,
    0x3feea09e667f3bcd, 0x3feeace5422aa0db, 0x3feee89f995ad3ad, 0x3fef5818dcfba487,
};

// The series of (2^r - 1)/r.
static const double series[] = {
    0x1.62e42fefa39efp-1, 0x1.ebfbdff82c58ep-3, 0x1.c6b08d704a0bfp-5, 0x1.3b2ab6fba4e77p-7,
};

typedef union {
    double value;
    uint64_t bits;
} Double;

float exp2f(float x)
{
    if (isnan(x))
        return x;
    if (x >= 128 || x < -150) {
        errno = ERANGE;
        return x > 0 ? HUGE_VALF : 0;
    }
    // The sum rounds x to a multiple of 1/8, and has the count of eighths in its low bits.
    const double shift = 0x1.8p49;
    Double rounded = {x + shift};
    double r = x - (rounded.value - shift);
    Double scale = {.bits = table[rounded.bits % 8] + (rounded.bits << 49)};
    double sum = 0;
    for (int k = 3; k >= 0; k--)
        sum = (sum + series[k]) * r;
    return scale.value + scale.value * sum;
}
