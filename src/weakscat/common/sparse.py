"""This module stores sparse matrices as the loops in C read them."""

from scipy.sparse import csr_array, safely_cast_index_arrays, sparray


def by_rows(matrix: sparray) -> csr_array:
    """Return the matrix by rows and with 32-bit indices, so that no call has to copy it."""
    rows = csr_array(matrix)
    return csr_array((rows.data, *safely_cast_index_arrays(rows)), shape=rows.shape)
