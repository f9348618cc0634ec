"""Plots that a notebook displays inline."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from . import _native, _svg
from ._arguments import vet_timeout
from .errors import MissingError
from .figures import Axis, Curve, Figure, Mark, Tile


@dataclass(frozen=True)
class Plot:
    """Figures, one under another. As the value of a notebook's cell, it is shown as a picture."""

    figures: Sequence[Figure]

    @property
    def svg(self) -> str:
        """The picture, as the text of an SVG file."""
        return _svg.document(self.figures)

    def _repr_svg_(self) -> str:
        return self.svg


def plot(
    claims: str, *, items: Iterable[str] | str = (), certificate: bytes | None = None, timeout: float = 60
) -> Plot:
    """Draws what `numcert plot` draws for the text of a claims file, or for just the named `items` of it.

    The items are proved first, with any evidence for them that `certificate` has.
    """
    vet_timeout(timeout)
    names = [items] if isinstance(items, str) else list(items)
    answers = _native.figures(claims, names, certificate, timeout)
    for name in names:
        if all(name != answered for answered, _, _ in answers):
            raise MissingError(f"there is no item named {name!r}", name)
    figures = tuple(
        Figure(
            title=f"{name}: {verdict}",
            x=Axis(*figure["x"]),
            y=Axis(*figure["y"]),
            curves=tuple(Curve(*curve) for curve in figure["curves"]),
            marks=tuple(Mark(*mark) for mark in figure["marks"]),
            cuts=tuple(figure["cuts"]),
            cuts_label=figure["cuts_label"],
            tiles=tuple(Tile(*tile) for tile in figure["tiles"]),
        )
        for name, verdict, own in answers
        for figure in own
    )
    if not figures:
        raise ValueError("nothing to plot: no function of one variable or claim in two was sampled in time")
    return Plot(figures)
