"""The solver against independent references. Run ``python -m validation`` from the repository."""
