"""An occupational-health clinic: people queue for shots and blood draws, and may be recalled."""
