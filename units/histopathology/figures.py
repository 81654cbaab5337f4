"""The task times, shares and load sizes of each stage."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from units.parameters.base import Mistake, Section
from units.parameters.dates import Dates
from units.parameters.distributions import Pieces, Time
from units.parameters.quantities import Share, whole_mix
from units.parameters.rosters import Schedule

Size = Annotated[int, Field(ge=1, le=1_000_000)]


class Investigation(Section):
    """Extra work on a request whose details are missing or wrong."""

    share: Share = Field(description="The share of specimens that need it.")
    time: Time = Field(description="The time for one specimen.")


class Reception(Section):
    """Booking-in staff receive, sort and book in each specimen."""

    internal: Share = Field(description="The share from sites on the lab's records system, where no site says.")
    sorting: Time = Field(description="Receiving and sorting one specimen.")
    booking_in_internal: Time = Field(description="Booking in an internal specimen.")
    booking_in_external: Time = Field(description="Booking in an external specimen.")
    investigation_before: Investigation = Field(description="Before booking-in, for any specimen.")
    investigation_easy: Investigation = Field(description="For an internal specimen.")
    investigation_hard: Investigation = Field(description="For an internal specimen, in place of an easy one.")
    investigation_external: Investigation = Field(description="For an external specimen.")

    @model_validator(mode="after")
    def _shares_fit(self) -> Self:
        if self.investigation_easy.share + self.investigation_hard.share > 1 + 1e-9:
            raise Mistake(("investigation_hard", "share"), "easy and hard add up to over 100%. Lower one.")
        return self


class Mix(Section):
    """The share of specimens at each cut-up bench."""

    bms: Share = Field(0, description="Simple biopsies, cut up by a biomedical scientist: one small block.")
    pool: Share = Field(0, description="Cut up with an assistant: one large block.")
    large: Share = Field(0, description="Large specimens, cut up with an assistant: several large or mega blocks.")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        whole_mix(dict(self))
        return self


class Cutup(Section):
    """Specimens are cut into blocks at one of three benches."""

    mix: Mix = Field(description="The benches of specimens that are not urgent.")
    urgent_mix: Mix = Field(description="The benches of urgent specimens.")
    bms: Time = Field(description="One specimen at the BMS bench.")
    pool: Time = Field(description="One specimen at the pool bench.")
    large: Time = Field(description="One specimen at the bench for large specimens.")
    megas: Share = Field(description="The share of large specimens that give mega blocks.")
    large_blocks: Pieces = Field(description="Blocks from a large specimen that gives no megas.")
    mega_blocks: Pieces = Field(description="Blocks from a specimen that gives megas.")


class Handling(Section):
    """Putting work into a machine and taking it out."""

    load: Time = Field(description="Loading, by one person.")
    unload: Time = Field(description="Unloading, by one person.")


class Run(Handling):
    """One load through a machine."""

    run: Time = Field(description="The run, which needs nobody.")


class SlideRun(Run):
    """One load of slides through a machine."""

    slides: Size = Field(description="The most slides in a load.")


class Oven(Handling):
    """The oven has room for all. Its times are for each block."""

    share: Share = Field(description="The share of specimens that go in it.")


class BoneStation(Handling):
    """Its times are for each load."""

    share: Share = Field(description="The share of specimens that go in it.")
    blocks: Size = Field(description="The most blocks in a load.")


class Decalcification(Section):
    """BMS load and unload both the bone station and the oven."""

    run: Time = Field(description="The time in either.")
    bone_station: BoneStation = Field(description="Decalcification with agitation.")
    oven: Oven = Field(description="Decalcification in an acid bath.")

    @model_validator(mode="after")
    def _shares_fit(self) -> Self:
        if self.bone_station.share + self.oven.share > 1 + 1e-9:
            raise Mistake(("oven", "share"), "the bone station and the oven add up to over 100%. Lower one.")
        return self


class ProcessorProgram(Section):
    """One program of the specialty processor."""

    run: Time = Field(description="The length of the run.")
    release: Schedule | None = Field(None, description="Its own release times, where the rules have a release.")


class Processor(Handling):
    """The specialty processor. A load holds blocks of one program."""

    blocks: Size = Field(description="The most small or large blocks in a load.")
    mega_blocks: Size = Field(description="The most mega blocks in a load.")
    urgent: ProcessorProgram = Field(description="For all urgent specimens.")
    small: ProcessorProgram = Field(description="For small surgical blocks.")
    large: ProcessorProgram = Field(description="For large surgical blocks.")
    mega: ProcessorProgram = Field(description="For mega blocks.")


class Processing(Section):
    """Blocks are decalcified if need be, processed, embedded in wax and trimmed."""

    decalcification: Decalcification = Field(description="Softening of bone.")
    processor: Processor = Field(description="Chemical processing.")
    embedding: Time = Field(description="Embedding one block.")
    cooling: Time = Field(description="Cooling one block, which needs nobody.")
    trimming: Time = Field(description="Trimming one block.")


class Sections(Section):
    """The cutting of one block."""

    time: Time = Field(description="The time for one block.")
    slides: Pieces = Field(description="The slides from one block.")


class Microtomy(Section):
    """Sections are cut from each block and put on slides."""

    levels_share: Share = Field(description="The share of small blocks cut as levels; the rest are cut as serials.")
    levels: Sections = Field(description="A small block cut as levels.")
    serials: Sections = Field(description="A small block cut as serials.")
    larges: Sections = Field(description="A large block.")
    megas: Sections = Field(description="A mega block.")


class Staining(Section):
    """Slides are stained and given a coverslip."""

    regular: SlideRun = Field(description="A stainer load of regular slides.")
    megas: SlideRun = Field(description="A stainer load of mega slides.")
    coverslipper: Run = Field(description="A stained load of regular slides, through the coverslipper.")
    mega_coverslip: Time = Field(description="Coverslipping one mega slide by hand.")


class Labelling(Section):
    """Microtomy staff put on the permanent labels."""

    slide: Time = Field(description="Labelling one slide.")


class Scanning(Section):
    """Slides are scanned in loads."""

    regular: SlideRun = Field(description="A load of a scanner.")
    megas: SlideRun = Field(description="A load of a mega scanner.")


class QualityCheck(Section):
    """The block and quality check, which ends the lab's own work."""

    check: Time = Field(description="Checking one specimen.")


class Reporting(Section):
    """QC staff assign a histopathologist, who writes the report."""

    assignment: Time = Field(description="Assigning one specimen.")
    report: Time = Field(description="Reading the slides of one specimen and writing its report.")


class SlowerWalk(Section):
    """A period in which the walk takes another time, as when a lift is slow or out of service."""

    dates: Dates = Field(description='One date, "2026-04-06 to 2026-04-10", or the same with times of day.')
    walk: Time = Field(description="The time one way, for trips that leave in that period.")


class Journey(Section):
    """The delivery from one stage to the next."""

    specimens: Size = Field(description="The specimens in a full batch.")
    walk: Time = Field(description="The time one way.")
    exceptions: list[SlowerWalk] = Field([], description="Dated changes. Where they overlap, the slowest holds.")


class Deliveries(Section):
    """A trip is pick up, walk, drop off, walk back."""

    pick_up: Time = Field(description="Picking up one batch.")
    drop_off: Time = Field(description="Putting down one batch.")
    to_cutup: Journey = Field(description="From reception.")
    to_processing: Journey = Field(description="From each cut-up bench.")
    to_microtomy: Journey = Field(description="From processing.")
    to_staining: Journey = Field(description="From microtomy.")
    to_labelling: Journey = Field(description="From staining.")
    to_scanning: Journey = Field(description="From labelling.")
    to_qc: Journey = Field(description="From scanning.")
