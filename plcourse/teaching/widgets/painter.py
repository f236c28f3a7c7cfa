"""Draw an explorer quickly: the axes once, and then only what moves."""

import gc
import inspect
import itertools
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from plcourse.errors import PlcourseWarning
from plcourse.plots import style
from plcourse.teaching.widgets.definition import Explorer, State

WIDTH, HEIGHT, DPI = 736, 544, 160
KEPT_PANELS = 8  # at this size; each takes about 7 MB
_STAMPS = itertools.count(1)

# A panel is about 360 pixels wide on a phone and in the book's column, where 12 points are 13 px.
RC: dict[Any, Any] = style.RC | {"figure.figsize": (WIDTH / DPI, HEIGHT / DPI), "figure.dpi": DPI}
RC |= {"axes.labelsize": 12, "legend.fontsize": 11, "font.size": 12, "axes.titlesize": 12}


class Panel:
    """One axes on a canvas of its own. What moves is drawn over the rest, under the legend."""

    def __init__(self, scale: float = 1) -> None:
        self.figure = Figure(dpi=DPI * scale)
        self.canvas = FigureCanvasAgg(self.figure)
        self.ax = self.figure.add_subplot()

    def freeze(self) -> None:
        """Render what has been drawn so far, and keep it as the backdrop."""
        self._fixed = set(self.ax.get_children())
        legend = self.ax.get_legend()
        for artist in self._fixed:
            artist.set_zorder(artist.get_zorder() + (100 if artist is legend else -100))
        if legend:
            legend.set_animated(True)
        self.canvas.draw()
        self.figure.set_layout_engine("none")
        self.ax.set_autoscale_on(False)
        self._axes_alone = self.canvas.copy_from_bbox(self.figure.bbox)
        self.canvas.get_renderer().clear()
        if legend:  # laying a legend out costs more than a whole frame, so keep its pixels
            self.ax.draw_artist(legend)
        self._legend = self._pixels()
        self._legend_box = self._legend.getbbox()
        self.backdrop, self.stamp = self.blit(), next(_STAMPS)
        box, ax = self.ax.get_position(), self.ax
        # For dragging: where each axis starts and ends in the picture, and in the data.
        self.axes = [
            [*map(float, (*box.intervalx, *ax.get_xlim())), ax.get_xscale() == "log"],
            [*map(float, (*box.intervaly, *ax.get_ylim())), ax.get_yscale() == "log"],
        ]

    def blit(self) -> Image.Image:
        """Return the picture with whatever has been plotted since `freeze`."""
        self.canvas.restore_region(self._axes_alone)
        for artist in sorted(self._moving(), key=Artist.get_zorder):
            self.ax.draw_artist(artist)
        picture = self._pixels()
        if box := self._legend_box:
            picture.alpha_composite(self._legend, box[:2], box)
        return picture

    def wipe(self) -> None:
        """Remove what moves, so that no frame depends on the one before."""
        for artist in self._moving():
            artist.remove()
        self.ax.containers.clear()
        self.ax.set_prop_cycle(None)

    def _moving(self) -> list[Artist]:
        return [artist for artist in self.ax.get_children() if artist not in self._fixed]

    def _pixels(self) -> Image.Image:
        return Image.frombytes("RGBA", self.canvas.get_width_height(), self.canvas.buffer_rgba())


@dataclass(frozen=True)
class Frame:
    """One state of an explorer: each panel's picture, the same without what moves, and words."""

    pictures: list[Image.Image]
    backdrops: list[Image.Image]
    readout: str
    axes: list[Any]
    stamp: int = 0  # frames with the same stamp have the same backdrops

    def png(self) -> bytes:
        """Return the panels side by side, as a small file."""
        width, height = self.pictures[0].size
        strip = Image.new("RGB", (width * len(self.pictures), height))
        for i, picture in enumerate(self.pictures):
            strip.paste(picture, (i * width, 0))
        return encoded(strip.quantize(128, Image.Quantize.FASTOCTREE), "png")


class Painter:
    """Draws any state of one explorer."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        wanted = inspect.signature(explorer.setup).parameters
        self._shaping = [control.name for control in explorer.controls if control.name in wanted]
        self._panels: dict[str, list[Panel]] = {}

    def frame(
        self, state: State | None = None, stage: int | None = None, scale: float = 1
    ) -> Frame:
        """Return the frame of a state, by default the first, at its last stage."""
        with self.plotted(state or self.explorer.state(), stage, scale) as (panels, readout):
            layers = [p.blit() for p in panels], [p.backdrop for p in panels]
            return Frame(*layers, str(readout or ""), [p.axes for p in panels], panels[0].stamp)

    @contextmanager
    def plotted(
        self, state: State, stage: int | None = None, scale: float = 1
    ) -> Iterator[tuple[list[Panel], str]]:
        """Hold the panels with a state plotted on them, and its readout."""
        if self.explorer.stages:
            state = state | {"stage": self.explorer.stages if stage is None else stage}
        # A thin tail or rounded data are what some settings are there to show.
        with mpl.rc_context(RC), warnings.catch_warnings(action="ignore", category=PlcourseWarning):
            panels = self._set_up({name: state[name] for name in self._shaping}, scale)
            for panel in panels:
                panel.wipe()
            yield panels, self.explorer.draw(*(panel.ax for panel in panels), **state)

    def _set_up(self, settings: State, scale: float) -> list[Panel]:
        key = repr((settings, float(scale)))
        panels = self._panels.pop(key, None)
        if panels is None:
            panels = [Panel(scale) for _ in range(self.explorer.panels)]
            self.explorer.setup(*(panel.ax for panel in panels), **settings)
            for panel in panels:
                panel.freeze()
            if stale := list(self._panels)[
                : -max(int(KEPT_PANELS / len(panels) / scale**2) - 1, 1)
            ]:
                for old in stale:
                    del self._panels[old]
                gc.collect()  # a figure refers to itself, so its pixels would linger
        self._panels[key] = panels  # the latest used is last
        return panels


def encoded(picture: Image.Image, kind: str, **options: Any) -> bytes:
    """Return the bytes of a picture's file."""
    file = BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def webp(picture: Image.Image) -> bytes:
    """Return a lossless WebP file, favouring speed over the last few bytes."""
    return encoded(picture, "webp", lossless=True, method=1, quality=30)
