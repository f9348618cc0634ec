"""Figures as SVG. The viewer has the fonts, so the package needs no library for drawing."""

import itertools
import math
from collections.abc import Iterator, Sequence
from html import escape

from .figures import Axis, Curve, Figure, Point, Tile

WIDTH, HEIGHT = 760, 360
LEFT, RIGHT, TOP, BOTTOM = 76, WIDTH - 24, 72, HEIGHT - 46
MAX_LABEL_CHARACTERS = 48
CHARACTER_WIDTH = 7

# Okabe and Ito's palette, which survives colour blindness. Its vermilion is kept for bounds.
FUNCTIONS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#5a5a5a")
BOUND, SAMPLE, CUT, GRID, AREA, INK = "#d55e00", "#8caabe", "#afafaf", "#ececec", "#d6e8f4", "#232323"
TONES = {
    "holds": ("holds; pale where it is close", FUNCTIONS[0]),
    "fails": ("fails", BOUND),
    "undefined": ("undefined", FUNCTIONS[3]),
    "let off": ("a constraint fails", CUT),
}


def document(figures: Sequence[Figure]) -> str:
    height = HEIGHT * len(figures)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
        f' font-family="sans-serif" font-size="12" fill="{INK}">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
    ]
    for index, figure in enumerate(figures):
        parts += [f'<g transform="translate(0 {index * HEIGHT})">', *_panel(figure), "</g>"]
    return "\n".join([*parts, "</svg>\n"])


def _panel(figure: Figure) -> Iterator[str]:
    cycle = itertools.cycle(FUNCTIONS)
    colours = [{"bound": BOUND, "samples": SAMPLE}.get(curve.role) or next(cycle) for curve in figure.curves]
    yield _text(figure.title[:80], LEFT, 22, 'font-size="16"')
    yield from _frame(figure)
    yield from (_tile(figure, tile) for tile in figure.tiles)
    # The main curve goes on top.
    for curve, colour in reversed(list(zip(figure.curves, colours, strict=True))):
        yield from _curve(figure, curve, colour)
    for cut in figure.cuts:
        yield _line([_pixel(figure, (cut, figure.y.low)), _pixel(figure, (cut, figure.y.high))], CUT, 0.5)
    yield from (_dot(_pixel(figure, mark.at), INK, 4) for mark in figure.marks if _is_finite(mark.at))
    keys = [key for tone, key in TONES.items() if any(tile.tone == tone for tile in figure.tiles)]
    keys += [(curve.label, colour) for curve, colour in zip(figure.curves, colours, strict=True)]
    keys += [(mark.label, INK) for mark in figure.marks]
    yield from _legend([*keys, (figure.cuts_label, CUT)])


def _share(axis: Axis, value: float) -> float:
    return min(max((value - axis.low) / (axis.high - axis.low), 0), 1)


def _pixel(figure: Figure, point: Point) -> Point:
    """What lies outside the frame is drawn on its edge."""
    return LEFT + (RIGHT - LEFT) * _share(figure.x, point[0]), BOTTOM - (BOTTOM - TOP) * _share(figure.y, point[1])


def _is_finite(point: Point) -> bool:
    return math.isfinite(point[0]) and math.isfinite(point[1])


def _ticks(axis: Axis) -> list[tuple[float, str]]:
    """At most nine round numbers, with their labels."""
    rough = (axis.high - axis.low) / 8
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10, 20) if decade * factor >= rough)
    step = max(step, 1) if axis.is_logarithmic else step
    values = [k * step for k in range(math.ceil(axis.low / step), math.floor(axis.high / step) + 1)]
    return [(value, f"1e{round(value)}" if axis.is_logarithmic else f"{value:.9g}") for value in values]


def _frame(figure: Figure) -> Iterator[str]:
    for value, label in _ticks(figure.x):
        x, _ = _pixel(figure, (value, figure.y.low))
        yield _line([(x, TOP), (x, BOTTOM)], GRID, 1)
        yield _text(label, x, BOTTOM + 16, 'text-anchor="middle"')
    for value, label in _ticks(figure.y):
        _, y = _pixel(figure, (figure.x.low, value))
        yield _line([(LEFT, y), (RIGHT, y)], GRID, 1)
        yield _text(label, LEFT - 6, y + 4, 'text-anchor="end"')
    yield _line([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], INK, 1)
    yield _text(figure.x.label, (LEFT + RIGHT) / 2, BOTTOM + 36, 'text-anchor="middle"')
    yield _text(figure.y.label, -(TOP + BOTTOM) / 2, 18, 'text-anchor="middle" transform="rotate(-90)"')


def _tile(figure: Figure, tile: Tile) -> str:
    # On whole pixels, neighbours meet without a seam.
    a, b, c, d = map(round, (*_pixel(figure, tile.corner), *_pixel(figure, tile.opposite)))
    opacity = 0.5 + tile.depth / 2 if tile.tone == "fails" else 0.08 + 0.92 * tile.depth
    return (
        f'<rect x="{min(a, c)}" y="{min(b, d)}" width="{abs(c - a)}" height="{abs(d - b)}"'
        f' fill="{TONES[tile.tone][1]}" opacity="{opacity:.2f}" shape-rendering="crispEdges"/>'
    )


def _curve(figure: Figure, curve: Curve, colour: str) -> Iterator[str]:
    if curve.role == "samples":
        shown = (point for point in curve.points if figure.y.low <= point[1] <= figure.y.high)
        yield from (_dot(_pixel(figure, point), colour, 1) for point in shown)
        return
    for has_values, run in itertools.groupby(curve.points, _is_finite):
        if has_values:
            pixels = [_pixel(figure, point) for point in run]
            if curve.role == "integrand":
                _, zero = _pixel(figure, (figure.x.low, 0))
                outline = [*pixels, (pixels[-1][0], zero), (pixels[0][0], zero)]
                yield f'<polygon points="{_coordinates(outline)}" fill="{AREA}"/>'
            yield _line(pixels, colour, 1.6)


def _legend(keys: Sequence[tuple[str, str]]) -> Iterator[str]:
    """It stands above the frame, where it hides nothing."""
    x, y = LEFT, 44
    for label, colour in keys:
        if not label:
            continue
        shown = label if len(label) <= MAX_LABEL_CHARACTERS else label[: MAX_LABEL_CHARACTERS - 3] + "..."
        width = 30 + CHARACTER_WIDTH * len(shown)
        if x + width > WIDTH:
            x, y = LEFT, y + 16
        if y > TOP:
            return
        yield _dot((x + 4, y - 4), colour, 4)
        yield _text(shown, x + 14, y)
        x += width


def _coordinates(pixels: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in pixels)


def _line(pixels: Sequence[Point], colour: str, width: float) -> str:
    style = f'fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"'
    return f'<polyline points="{_coordinates(pixels)}" {style}/>'


def _dot(pixel: Point, colour: str, radius: float) -> str:
    return f'<circle cx="{pixel[0]:.1f}" cy="{pixel[1]:.1f}" r="{radius}" fill="{colour}"/>'


def _text(words: str, x: float, y: float, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(words)}</text>'
