"""A lab with no stages: written from a few figures, or fitted to a detailed lab."""
