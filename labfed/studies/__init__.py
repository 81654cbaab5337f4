"""Studies: variants of one scenario, compared on the same specimens."""
