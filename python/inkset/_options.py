"""The keywords of each job, for type checkers. A test holds them to the program's options."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, TypeAlias, TypedDict

from numpy.typing import ArrayLike

from ._calls import Progress
from ._sets import InkSet

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | InkSet
Sources: TypeAlias = Source | Sequence[Source]
Names: TypeAlias = str | Iterable[str]
Targets: TypeAlias = Path | ArrayLike


class OptionsBesideSubstrate(TypedDict, total=False):
    ink: Names
    model: Literal["single-constant", "film", "two-constant", "additive"]
    process: Source
    ink_limit: float | Literal["none"]
    max_inks: int | Literal["none"]
    sum_to_100: bool
    space: Literal["jab", "lab", "ucs"]
    illuminant: Path
    observer: Literal[2, 10]
    la: float
    yb: float
    surround: Literal["average", "dim", "dark"]
    quantity: Literal["reflectance", "transmittance", "absorbance", "ks", "emission"]
    condition: Literal["M0", "M1", "M2", "M3", "SCI", "SCE"]
    scale: Literal["auto", "fraction", "percent"]
    encoding: str
    sheet: str
    device_max: float
    force: bool
    seed: int
    threads: int
    progress: bool | Callable[[Progress], object]


class Options(OptionsBesideSubstrate, total=False):
    """Those that every job takes."""

    substrate: Path


class SamplingOptions(Options, total=False):
    steps: int
    segments: int
    spacing: str
    yes: bool


class LongRunOptions(SamplingOptions, total=False):
    checkpoint: Path
    shard: str | tuple[int, int]
    merge: Path | Sequence[Path]


class MeasuredOptions(Options, total=False):
    descriptor: str
    gamma: float
    segments: int
    alpha: float


class CompareOptions(MeasuredOptions, total=False):
    targets: Targets
    tolerance: float
    patches: Path


class DesignOptions(Options, total=False):
    replace: str
    strengths: bool
    bounds: tuple[float, float]
    library: Sources
    output: Path


class FitOptions(Options, total=False):
    solids: Source
    output: Path


class GamutOptions(SamplingOptions, total=False):
    method: str
    order: Sequence[str | int]
    output: Path


class MatchOptions(Options, total=False):
    targets: Targets
    tolerance: float
    min_amount: float
    second_illuminant: Path
    output: Path


class OptimizeOptions(Options, total=False):
    size: int | range | tuple[int, int]
    require: Names
    exclude: Names
    where: Names
    total: Names
    ignore_saved_rules: bool
    also_on: Path | Sequence[Path]
    from_: Source
    objective: Literal["volume", "coverage", "spectral"]
    distinct: bool
    prove: bool
    targets: Targets
    tolerance: float
    top: int
    second_illuminant: Path
    time_limit: float | str
    output: Path
    report: Path


class OrderOptions(LongRunOptions, total=False):
    count: int
    method: str


class PatchesOptions(Options, total=False):
    chart: Literal["boundary", "calibration", "gaps"]
    count: int
    decimals: int
    bits: int
    min_amount: float
    output: Path


class PredictOptions(Options, total=False):
    amounts: ArrayLike
    patches: Path
    output: Path


class ProfileOptions(Options, total=False):
    nodes: int
    output: Path


class ProofOptions(Options, total=False):
    tolerance: float
    intent: Literal["perceptual", "relative"]
    output: Path


class ReportOptions(MatchOptions, total=False):
    against: Sources
    library: Sources
    picture: Path


class SaveOptions(Options, total=False):
    output: Path


class VerifyOptions(LongRunOptions, total=False):
    pss_steps: int
    tolerance: float
