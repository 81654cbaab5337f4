"""From a laboratory export to a starting scenario."""
