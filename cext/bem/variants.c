/* Choosing a build of the kernel. */
#include "influence.h"

extern const struct variant portable, avx2, avx512;

int usable_variants(const struct variant *list[3])
{
    int count = 0;
#ifdef WITH_X86_VARIANTS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
        && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        list[count++] = &avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        list[count++] = &avx2;
#endif
    list[count++] = &portable;
    return count;
}
