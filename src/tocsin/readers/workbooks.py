"""Excel and OpenDocument workbooks, as CSV.

A process of its own reads them. The library keeps a sheet as one dense block, so a file of a few hundred
bytes can ask for gigabytes, and it aborts if there are none. That must not take the web server with it.
"""

import json
import subprocess
import sys

from tocsin.errors import Problem
from tocsin.readers import archives, workbook_process

MOST_BYTES = 200 * archives.MB
MOST_UNPACKED_BYTES = 1000 * archives.MB  # A million full rows unpack to about half of this.
_MOST_SECONDS = 300

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_OWN_PARTS = ("xl/workbook.xml", "xl/workbook.bin", "content.xml")


def is_workbook(content: bytes) -> bool:
    if archives.is_zip(content):
        return any(name.lower() in _OWN_PARTS for name in archives.Zip(content, 0).names)
    return content.startswith(_OLD_EXCEL)


def sheets(content: bytes) -> dict[str, bytes]:
    """The visible sheets that hold anything, by name; at least one. Each has every row from its first."""
    archives.refuse_over(len(content), MOST_BYTES, it="The workbook is")
    if archives.is_zip(content):
        archives.Zip(content, MOST_UNPACKED_BYTES).check_whole()
    command = [sys.executable, "-P", workbook_process.__file__]
    try:
        ended = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise Problem("The workbook takes too long to read. Save it as CSV.") from None
    answer = {} if ended.returncode else json.loads(ended.stdout)
    if not answer or "cell limit" in answer.get("fault", "").lower():
        raise Problem(
            "The workbook is too large to read, or has a stray cell far from its table. Save it as CSV."
        )
    if "fault" in answer:
        raise Problem(f"The workbook cannot be read ({answer['fault']}). Save it again as .xlsx or CSV.")
    if not answer["sheets"]:
        raise Problem("The workbook is empty.")
    return {name: text.encode() for name, text in answer["sheets"].items()}
