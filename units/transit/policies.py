"""Dispatch policies: each turns a snapshot of jobs and staff into a plan. They know nothing of the clock."""

from collections.abc import Callable
from typing import NamedTuple

from units.transit.corridors import Place


class Job(NamedTuple):
    """It may be picked up from `ready`, is late if picked up after `due`, and needs one of each role."""

    origin: str
    destination: str
    ready: int
    due: int
    duration: int
    roles: tuple[str, ...] = ("orderly",)


class Worker(NamedTuple):
    """When and where someone is expected to be done with the jobs in hand."""

    role: str
    place: Place
    free_at: int
    free: bool


class Snapshot(NamedTuple):
    """Jobs come in the order of the request list. Every role that they need has a worker."""

    jobs: list[Job]
    workers: list[Worker]
    walk: Callable[[Place, str], int]


class Assignment(NamedTuple):
    """Indices into the snapshot, and the expected time of the pick-up."""

    job: int
    crew: tuple[int, ...]
    start: int


# Each worker's jobs appear in the order in which they are to be done.
Plan = list[Assignment]


class Diary:
    """A plan in the making, which knows where it leaves each worker."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.workers = list(snapshot.workers)
        self.plan: Plan = []

    def walk(self, worker: int, job: Job) -> int:
        return self.snapshot.walk(self.workers[worker].place, job.origin)

    def there_at(self, worker: int, job: Job) -> int:
        return max(job.ready, self.workers[worker].free_at + self.walk(worker, job))

    def book(self, number: int, crew: tuple[int, ...]) -> None:
        job = self.snapshot.jobs[number]
        start = max(self.there_at(worker, job) for worker in crew)
        for worker in crew:
            self.workers[worker] = Worker(self.workers[worker].role, job.destination, start + job.duration, False)
        self.plan.append(Assignment(number, crew, start))


def nearest_free(snapshot: Snapshot) -> Plan:
    """Each job in turn takes the nearest who are free now; without a whole crew it waits."""
    diary = Diary(snapshot)
    for number, job in enumerate(snapshot.jobs):
        choices = [
            [(diary.walk(n, job), n) for n, each in enumerate(diary.workers) if each.free and each.role == role]
            for role in job.roles
        ]
        if all(choices):
            diary.book(number, tuple(min(choice)[1] for choice in choices))
    return diary.plan


def first_there(snapshot: Snapshot) -> Plan:
    """Each job in turn takes whoever can be there first; of those who can be there in time, the nearest."""
    diary = Diary(snapshot)
    for number, job in enumerate(snapshot.jobs):
        crew = []
        for role in job.roles:
            walks = (
                (snapshot.walk(w.place, job.origin), w.free_at, n)
                for n, w in enumerate(diary.workers)
                if w.role == role
            )
            crew.append(min((max(job.ready, free_at + walk), walk, free_at, n) for walk, free_at, n in walks)[-1])
        diary.book(number, tuple(crew))
    return diary.plan
