import pytest

from adapters.clock import Clock


def test_yielding_what_is_no_event_is_blamed_on_the_models_own_line():
    def pathway():
        yield 300_000

    with pytest.raises(TypeError, match="yield an event") as error:
        Clock().start(pathway())
    assert error.traceback[-1].name == "pathway"
