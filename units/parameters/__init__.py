"""The types from which every unit builds its parameters: what a scenario file may say."""
