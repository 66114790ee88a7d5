/* The cell of an even table in which a place lies. */
#ifndef WEAKSCAT_CELLS_H
#define WEAKSCAT_CELLS_H

#include "routine.h"

/* Returns the whole part of a place, held between 0 and `last`. NaN gives 0. */
static inline extent cell_of(double place, extent last)
{
    return place > 0 ? place < (double)last ? (extent)place : last : 0;
}

#endif
