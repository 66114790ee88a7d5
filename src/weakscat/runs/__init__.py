"""One run of a case: the registry of models, and the loop that steps, records and saves."""
