"""Sites that collect specimens."""
