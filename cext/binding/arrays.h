/* Borrowing Python's arrays for one call, with every check that keeps C within their bounds.
 *
 * Once an error is set, each of these functions does nothing. So a caller makes all its requests,
 * and then asks PyErr_Occurred once.
 */
#ifndef WEAKSCAT_ARRAYS_H
#define WEAKSCAT_ARRAYS_H

#include <Python.h>

#include "routine.h"

enum type { FLOAT64, FLOAT32, COMPLEX128, INT64, INT32, BOOLEAN, TYPES };
enum access { READ, WRITE };
enum { MOST_ARRAYS = 64 };

/* The arrays that one call holds. Only `count` need be set, to 0. */
struct call {
    int count;
    PyObject *arrays[MOST_ARRAYS];
    bool written[MOST_ARRAYS];
};

/* Looks up what is needed of NumPy. Returns 0, or -1 with an error set. */
int prepare_arrays(void);

/* Returns the data of an array that has this rank, and writes its shape. An array to be read is
 * converted if need be. One to be written must be fit, and share no memory with the others. */
void *borrow(struct call *, PyObject *array, const char *name, enum type, enum access, int rank,
             extent shape[]);

/* Returns the data of a new array of zeros, which lives until the call ends. */
void *create(struct call *, PyObject **array, enum type, int rank, const extent shape[]);

struct sparse borrow_sparse(struct call *, PyObject *matrix, const char *name);

void require(bool condition, const char *message);
void require_shape(const char *name, int rank, const extent found[], const extent wanted[]);
void require_indices(const char *name, const int64_t *indices, extent count, extent limit);
bool all_below(const int32_t *indices, extent count, extent limit);

double as_double(PyObject *);
int64_t as_int64_t(PyObject *);
bool as_bool(PyObject *);

/* Each build of each file in cext/loops lists its routines in a table of this name. */
#define JOINED(file, variant) file##_routines_##variant
#define TABLE_OF(file, variant) JOINED(file, variant)
#define TABLE(file) TABLE_OF(file, VARIANT)

/* Gives the arrays back, and returns `result`. */
PyObject *end_call(struct call *, PyObject *result);

#endif
