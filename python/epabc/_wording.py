"""Rewords the command line's messages for one who called a function."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path

_WORDS = "simulated|sites|learned|known|counted|censored|ignored|markov|conditional|series|gaussian"
_PHRASES = [
    (r"(A|The) run can (then )?go on with --resume", "With `out`, the same call then goes on"),
    (r"(go on with|add|repeat the command with) --resume", "repeat the call"),
    (r"'epabc run --resume'|--resume", "the same call"),
    (r"--(force|refine)\b", r"\1=True"),
    (rf"--set (\w+)=({_WORDS})\b", r'\1="\2"'),
    (r"--set (?=\w+=)", ""),
    (r"--(out|rows|threads|datasets|seed)\b", r"`\1`"),
    (r"'epabc run'", "epabc.fit"),
    (r"'epabc (train|calibrate|compare)'", r"epabc.\1"),
    (r"\b(max|scale|simulator)-(time|simulations|passes|summaries|timeout)\b", r"\1_\2"),
    (rf"(?<=\w )'?(adjust|likelihood|gaps|factor|family): ({_WORDS})\b'?", r'\1="\2"'),
    (r"(?<=\w )(outliers|epsilon): (?=\d)", r"\1="),
    (r"'group: ([^']+)'", r'group="\1"'),
    (r"in loo\.csv", "in loo()"),
    (r"(in|to) the run file", r"\1 the call"),
]


def in_python(text: str) -> str:
    """With arguments in place of flags, keys and commands."""
    for pattern, replacement in _PHRASES:
        text = re.sub(rf"(?<![\w'/-])(?:{pattern})", replacement, text)
    return text


def without_files(text: str, folders: Iterable[Path]) -> str:
    """Calls each file that the package wrote to these folders by the argument that it came from."""
    for folder in folders:
        inside = re.escape(f"{folder}{os.sep}")
        text, tables = re.subn(inside + r"([\w -]+)\.csv", r"\1", text)
        if tables:
            text = re.sub(r", line \d+ \((row \d+)\)", r", \1", text)
            # The first line is the header.
            text = re.sub(r"\b(on|,) line (\d+)", lambda found: f"{found[1]} row {int(found[2]) - 1}", text)
        text = re.sub(inside + r"(result\.json, run\.settings: )?", "", text)
    return re.sub(r"(model\.script: )?epabc_simulator\.py", "simulate", text)
