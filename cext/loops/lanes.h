/* As many numbers as the processor takes at once, for short sums that a compiler vectorises badly.
 *
 * Arithmetic acts on each lane, and a plain number stands for itself in all of them.
 */
#ifndef WEAKSCAT_LANES_H
#define WEAKSCAT_LANES_H

#ifdef __AVX__
enum { LANES = 4 };
#else
enum { LANES = 2 };
#endif
enum { FLOAT_LANES = 2 * LANES };

typedef double doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef float floats __attribute__((vector_size(8 * LANES), aligned(4), may_alias));

/* These are the lanes that start at an address. */
#define DOUBLES(address) (*(doubles *)(address))
#define FLOATS(address) (*(floats *)(address))

#endif
