"""The process of one federate in a local run."""

import sys

from federation.processes import serve_child
from labfed.running.building import build_afresh, rare_garbage_collection

if __name__ == "__main__":
    # What a model prints must outlive a kill, and must not fail in an encoding that would do inline.
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="replace", line_buffering=True)
    with rare_garbage_collection():
        serve_child(build_afresh)
