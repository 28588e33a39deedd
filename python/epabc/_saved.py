"""A run's files in memory, so that the engine can be shown the run after its folder is gone."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

_RESULTS = ("result.json", "draws.csv", "groups.csv", "loo.csv")


class Saved:
    """Attributes:
    inputs: Where the call's data and function were when it ran, or None for a run of the command line.
    tables: How the run read its tables.
    """

    def __init__(self, folder: Path, result: Mapping[str, Any]) -> None:
        run = result.get("run", {})
        self.inputs = Path(run["command"][2]).parent if "--call" in run.get("command", ()) else None
        self.tables: Mapping[str, Any] = run.get("settings", {}).get("tables", {})
        files = [folder / name for name in _RESULTS]
        files += (folder / self.inputs.name).glob("*") if self.inputs else ()
        self._files = {str(file.relative_to(folder)): file.read_bytes() for file in files if file.is_file()}

    def restore(self, folder: Path) -> list[Path]:
        """Writes the files to a new folder, and gives the folders that hold them, the inner one first."""
        folders = [folder / self.inputs.name, folder] if self.inputs else [folder]
        folders[0].mkdir(parents=True)
        for name, content in self._files.items():
            (folder / name).write_bytes(content)
        return folders
