from contextlib import contextmanager

from tests.channels.gateways import FAULTS, Gateway

LACKS = dict.fromkeys([*FAULTS, "secret"], "A folder asks for no login, and gives no answer.")


@contextmanager
def gateway(folder):
    yield Gateway(
        settings={"path": str(folder), "audio": "none"},
        taken=lambda: [file.read_text() for file in sorted(folder.glob("*.txt"))],
        down={"path": str(folder / "not-mounted")},
        down_cause="No such file or directory",
    )
