"""The report of a run, for a browser or a notebook."""

from __future__ import annotations

import html
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from ._engine import in_notebook


@dataclass(frozen=True)
class Report:
    """One page that works offline. A notebook shows it in place. `path` is its file, if it has one."""

    html: str = field(repr=False)
    path: Path | None

    def _repr_html_(self) -> str:
        # Without a base, the page's own links would lead to the notebook.
        page = html.escape(self.html.replace("<head>", '<head><base href="about:srcdoc">', 1))
        style = "width: 100%; height: 80vh; border: 0"
        allowed = "allow-scripts allow-downloads"
        return f'<iframe title="epabc report" sandbox="{allowed}" style="{style}" srcdoc="{page}"></iframe>'


def show(page: str, path: str | os.PathLike[str] | None, kept: Path | None = None) -> Report:
    """Saves the page to `path`. Without one, a notebook shows it, and elsewhere a browser opens it."""
    if path is not None:
        Path(path).write_text(page, "utf-8")
        return Report(page, Path(path))
    if in_notebook():
        return Report(page, kept)
    import webbrowser

    file = Path(tempfile.mkdtemp(prefix="epabc-"), "report.html")
    report = show(page, file)
    webbrowser.open(file.as_uri())
    return report
