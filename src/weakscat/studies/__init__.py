"""Questions that take a plan or several runs: checks, comparisons, convergence and climates."""
