"""The chemistry lab: stations, and a catalogue of the tests that pass through them."""
