"""A histopathology laboratory: nine stages from reception to the report."""
