from contextlib import contextmanager

from tests.channels.gateways import FAULTS, Gateway
from tests.channels.sending import PHONE
from tocsin.channels.inbox import file

LACKS = dict.fromkeys([*FAULTS, "secret"], "A file asks for no login, and gives no answer.")


@contextmanager
def gateway(folder):
    (folder / "a file").touch()
    yield Gateway(
        settings={"path": str(folder / "inbox.jsonl")},
        taken=lambda: [entry["text"] for entry in reversed(file.read(folder / "inbox.jsonl", 100))],
        down={"path": str(folder / "a file" / "inbox.jsonl")},
        down_cause="cannot be written",
        address=PHONE,
        is_probed=False,
    )
