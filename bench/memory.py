"""The most memory that a process has had resident, as Linux reports it."""

import re
from contextlib import suppress
from pathlib import Path


def peak_mib(pid: int) -> float:
    """0 once it has ended."""
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
            return int(found[1]) / 1024
    return 0


def of_hub(server: int) -> dict[str, float]:
    """The web server's and its workers'."""
    peaks = {"web": peak_mib(server)}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):  # It may end meanwhile.
            if f"PPid:\t{server}\n" in (folder / "status").read_text():
                job = (folder / "cmdline").read_text().split("\0")[-2]
                peaks[job] = peak_mib(int(folder.name))
    return peaks
