"""Takes specimens in: each is given its case, and a token to take it along the route of its kind."""

from collections.abc import Callable

from adapters.scheduler import Scheduler
from units.custody import Custody
from units.histopathology.cases import Case, Cases
from units.histopathology.steps import STEPS
from units.kernel.ledger import Ledger
from units.pathway.token import Instruction, Token
from units.specimen import Specimen

# Given a position and then the fields of a kind of specimen, the instructions from there on.
Preparing = Callable[[str, str, str, str, str], list[Instruction]]


class Admissions:
    """`rows` is the cases table."""

    def __init__(self, scheduler: Scheduler, custody: Custody, cases: Cases, rows: Ledger, prepare: Preparing) -> None:
        self._scheduler = scheduler
        self._custody = custody
        self._cases = cases
        self._rows = rows
        self._prepare = prepare
        self._routes: dict[tuple[str, str, str, str, str], list[Instruction]] = {}

    def receive(self, specimen: Specimen) -> None:
        token = self.admit(specimen, self._cases.of(specimen), STEPS[0], "")
        token.waiter = self._custody.handing_on(specimen)
        token.wake()

    def admit(self, specimen: Specimen, case: Case, position: str, decalcification: str = "") -> Token:
        """The token that will take it on from that position, by its case's way of decalcification or another."""
        self._rows.add(case.described(specimen))
        key = (position, specimen.priority, case.specialty, case.type, decalcification or case.decalcification)
        route = self._routes.get(key)
        if route is None:
            route = self._routes[key] = self._prepare(*key)
        token = specimen.token = Token(self._scheduler, specimen, route, case.row, case)
        return token
