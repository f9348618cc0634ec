"""What a plot shows, as plain numbers. They are samples, and prove nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]
Role: TypeAlias = Literal["function", "integrand", "bound", "samples"]
Tone: TypeAlias = Literal["holds", "fails", "undefined", "let off"]


class Axis(NamedTuple):
    """The label states any shift and scale. On a logarithmic axis, all numbers are powers of ten."""

    label: str
    low: float
    high: float
    is_logarithmic: bool


class Curve(NamedTuple):
    """The points go from left to right, with NaN where there is no value."""

    label: str
    role: Role
    points: Sequence[Point]


class Mark(NamedTuple):
    """The worst point, or a root."""

    label: str
    at: Point


class Tile(NamedTuple):
    """A part of the map of a claim in two variables. The depth is from 0, where the sides are close, to 1."""

    corner: Point
    opposite: Point
    tone: Tone
    depth: float


@dataclass(frozen=True)
class Figure:
    """Curves over one variable, or a map of two."""

    title: str
    x: Axis
    y: Axis
    curves: Sequence[Curve] = field(repr=False)
    marks: Sequence[Mark] = field(repr=False)
    cuts: Sequence[float] = field(repr=False)
    """Where the pieces or steps of the evidence meet."""
    cuts_label: str = field(repr=False)
    tiles: Sequence[Tile] = field(repr=False)
