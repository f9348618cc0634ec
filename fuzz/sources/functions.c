/* Seeds for the importer. Each is compiled alone, as `f`, with -DSEED=its number. */
#include <math.h>
#include <stdint.h>

typedef union { float real; uint32_t bits; } single;
typedef union { double real; uint64_t bits; } wide;

#if SEED == 0
float f(float x) {
    single u = {x};
    int exponent = (int)(u.bits >> 23 & 0xff) - 127;
    u.bits = (u.bits & 0x7fffff) | 0x3f800000;
    return exponent + (u.real - 1.0f) * (1.4f - 0.4f * u.real);
}
#elif SEED == 1
static const struct { double high; float low; } table[4] = {{1, 0}, {1.19, 1e-3f}, {1.41, 4e-3f}, {1.68, 2e-3f}};
double f(double x) {
    if (!(fabs(x) < 100)) return 0;
    wide shifted = {4 * x + 0x1.8p52};
    wide scale = {.bits = ((shifted.bits >> 2) + 1023) << 52};
    return (table[shifted.bits & 3].high + table[shifted.bits & 3].low) * scale.real;
}
#elif SEED == 2
static void split(double x, double *parts) {
    parts[0] = (float)x;
    parts[1] = x - parts[0];
}
double f(double x, double y) {
    double parts[2], sum = 0;
    split(x, parts);
    for (int k = 0; k < 2; k++) sum = fma(parts[k], y, sum);
    return copysign(sqrt(fmax(sum, 0.5)), y);
}
#else
float f(float x, int n) {
    switch (n & 3) {
    case 0: return floorf(x) / 3;
    case 1: return x < 0 ? -x : ldexpf(x, 2);
    default: return (float)(unsigned)(n >> 4) * rintf(x);
    }
}
#endif
