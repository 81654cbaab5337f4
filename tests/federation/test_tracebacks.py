import json
from functools import partial

from federation import wire
from federation.tracebacks import cause_of


def told(action):
    """As a driver tells of it: its own frame is not the user's."""
    driver = {"__name__": "federation.driver", "action": action}
    exec("try:\n    action()\nexcept Exception as error:\n    caught = error", driver)
    return cause_of(driver["caught"])


def test_each_error_of_a_chain_keeps_the_users_lines():
    def read():
        try:
            json.loads("{")
        except ValueError as error:
            raise KeyError("no figures") from error

    text = told(read)
    assert text.startswith("KeyError: 'no figures'")
    assert text.count("File ") == text.count(", in read") == 2


def test_a_fault_of_our_own_keeps_every_frame():
    assert "wire.py" in told(partial(wire.Decoder({}).feed, None))
