"""Wave energy converters in steep waves, by the weak-scatterer boundary element method."""
