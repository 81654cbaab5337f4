"""The process of one federate in a local run."""

from federation.processes import serve_child
from labfed.running.building import build_afresh, rare_garbage_collection

if __name__ == "__main__":
    with rare_garbage_collection():
        serve_child(build_afresh)
