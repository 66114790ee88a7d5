"""This module makes three-dimensional views and animations of a ParaView series, by pyvista."""

import functools
import subprocess
import sys
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

INSTALL = "Run: pip install pyvista imageio"
SIZE = (1120, 704)
#: The water is all blues from trough to crest, so that the hulls, in warm colours, show through.
WATER = "Blues_r"
#: The water is drawn out to where the beach has this much of its strength.
BEACH_SHOWN = 0.02
#: The colour scales are set by this many frames, spread over the series.
FRAMES_SCANNED = 24
#: This field colours the hulls, and every other the water.
FLEXING = "mode_displacement"
TITLES = {"kPa": "dynamic pressure (kPa)", "beach": "beach"}


def view(
    index: Path,
    time: float | None = None,
    field: str = "total_elevation",
    screenshot: str | PathLike[str] | None = None,
) -> None:
    """Show the frame nearest ``time`` (default: the last) in a window, or save it as a picture."""
    viewer = _Viewer(index, field, off_screen=screenshot is not None)
    times = np.array(viewer.reader.time_values)
    viewer.draw(len(times) - 1 if time is None else int(np.argmin(np.abs(times - time))))
    if screenshot is not None:
        viewer.plotter.screenshot(Path(screenshot))
        viewer.plotter.close()
        return
    viewer.plotter.add_slider_widget(
        lambda value: viewer.draw(int(np.argmin(np.abs(times - value)))),
        (times[0], times[-1]),
        value=viewer.reader.active_time_value,
        title="time (s)",
    )
    viewer.plotter.show()


def animate(
    index: Path,
    path: str | PathLike[str],
    field: str = "total_elevation",
    start: float = 0.0,
    fps: float = 12.0,
) -> None:
    """Write the frames from time ``start`` on as a GIF."""
    if Path(path).suffix.lower() != ".gif":
        raise ValueError(f"An animation is a .gif file, not {Path(path).name!r}.")
    _require("imageio")
    viewer = _Viewer(index, field, off_screen=True)
    try:
        frames = [i for i, time in enumerate(viewer.reader.time_values) if time >= start]
        if not frames:
            raise ValueError(f"The series ends before start = {start:g} s.")
        viewer.plotter.open_gif(str(path), fps=fps)
        for frame in frames:
            viewer.draw(frame)
            viewer.plotter.write_frame()
    finally:
        viewer.plotter.close()


@functools.cache
def can_render() -> bool:
    """Return whether off-screen rendering works.

    Without OpenGL it crashes Python, so it is tried in a child process.
    """
    trial = "import pyvista as v; p = v.Plotter(off_screen=True); p.add_mesh(v.Cube()); p.show()"
    try:
        child = subprocess.run([sys.executable, "-c", trial], capture_output=True, timeout=120)
    except subprocess.TimeoutExpired:
        return False
    return child.returncode == 0


def _require(module: str) -> ModuleType:
    try:
        return __import__(module)
    except ImportError as error:
        raise ImportError(f"Views need {module}, which did not load ({error}). {INSTALL}") from None


def _cut_open(hull: Any, water: Any) -> Any:
    """Return a hull without its near half if it has air under pressure, so that the water shows."""
    if "air_pressure" not in water.point_data:
        return hull
    pressed, plan = water.points[water["air_pressure"] != 0, :2], hull.points[:, :2]
    own = pressed[np.all((pressed > plan.min(axis=0)) & (pressed < plan.max(axis=0)), axis=1)]
    return hull.clip("-y", origin=(0, own[:, 1].mean(), 0)) if len(own) else hull


class _Viewer:
    """A _Viewer is a plotter with one camera and one set of colour scales for the whole series."""

    def __init__(self, index: Path, field: str, off_screen: bool) -> None:
        pyvista = _require("pyvista")
        if not can_render():
            raise RuntimeError(
                "pyvista finds no OpenGL to draw with. On Debian or Ubuntu, run: apt-get install "
                f"libosmesa6 libegl1 libgl1-mesa-dri. Or open {index} in ParaView elsewhere."
            )
        self.reader = pyvista.PVDReader(index)
        last = self.reader.number_time_points - 1
        scanned = np.unique(np.linspace(0, last, FRAMES_SCANNED).round().astype(int))
        scenes = [self._read(frame) for frame in scanned]
        fields = [*scenes[0][0].point_data, *[FLEXING] * (FLEXING in scenes[0][1].point_data)]
        if field not in fields:
            raise ValueError(f"field must be one of {', '.join(fields)}.")
        self.field, self.hull_field = (
            ("total_elevation", field) if field == FLEXING else (field, "kPa")
        )
        self.limit = max(np.abs(water[self.field]).max() for water, _ in scenes) or 1.0
        self.hull_limit = max(np.abs(hulls[self.hull_field]).max() for _, hulls in scenes) or 1.0

        if off_screen:  # with no display VTK warns, then draws well enough without one
            pyvista.vtk_verbosity("error")
        self.plotter = pyvista.Plotter(off_screen=off_screen, window_size=list(SIZE))
        self.plotter.set_background("white")
        # Frame all that the hulls sweep through, up to the still water above them.
        points = np.vstack([hulls.points for _, hulls in scenes])
        low, high = points.min(axis=0), np.maximum(points.max(axis=0), [-np.inf, -np.inf, 0])
        center, reach = (low + high) / 2, np.linalg.norm(high - low)
        eye = center + reach * np.array([-1.1, -2.5, 1.1])
        self.plotter.camera_position = [tuple(eye), tuple(center), (0, 0, 1)]

    def _read(self, frame: int) -> tuple[Any, Any]:
        """Return a frame's free surface short of the beach, and all its hulls as one mesh."""
        self.reader.set_active_time_point(frame)
        water, *each = self.reader.read()
        self._lines = each.pop() if "line" in each[-1].point_data else None
        if any(FLEXING in hull.point_data for hull in each):
            for hull in each:  # merging keeps only the arrays that all the hulls have
                hull[FLEXING] = hull.point_data.get(FLEXING, np.zeros(hull.n_points, "f4"))
        each = [_cut_open(hull, water) for hull in each]
        hulls = each[0].merge(each[1:], merge_points=False) if len(each) > 1 else each[0]
        hulls["kPa"] = hulls["dynamic_pressure"] / 1e3
        return water.clip_scalar(scalars="beach", value=BEACH_SHOWN), hulls

    def draw(self, frame: int) -> None:
        water, hulls = self._read(frame)
        edges = {"show_edges": True, "edge_opacity": 0.15, "opacity": 0.5}
        layers: tuple[tuple[Any, ...], ...] = (
            (hulls, self.hull_field, self.hull_limit, "autumn", 0.55, {}),
            (water, self.field, self.limit, WATER, 0.07, edges),
        )
        for mesh, scalars, limit, colours, left, style in layers:
            title = TITLES.get(scalars, f"{scalars} ({'Pa' if 'pressure' in scalars else 'm'})")
            bar = {
                "position_x": left,
                "width": 0.38,
                "height": 0.07,
                "fmt": "%.3g" if limit < 999 else "%.0f",
            }
            bar |= {"title": title.replace("_", " "), "title_font_size": 16, "label_font_size": 14}
            self.plotter.add_mesh(
                mesh,
                name=scalars,
                scalars=scalars,
                clim=(0 if scalars == FLEXING else -limit, limit),
                cmap=colours,
                ambient=0.3,
                reset_camera=False,
                scalar_bar_args=bar | {"position_y": 0.03, "color": "black", "n_labels": 2},
                **style,
            )
        if self._lines:
            self.plotter.add_mesh(self._lines, name="lines", color="black", reset_camera=False)
        clock = f"t = {self.reader.active_time_value:.2f} s"
        self.plotter.add_text(clock, name="clock", color="black", font_size=12)
        self.plotter.reset_camera_clipping_range()
