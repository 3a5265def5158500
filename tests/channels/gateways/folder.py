from contextlib import contextmanager

from tests.channels.gateways import Gateway


@contextmanager
def gateway(folder):
    yield Gateway(
        settings={"path": str(folder), "audio": "none"},
        taken=lambda: [file.read_text() for file in sorted(folder.glob("*.txt"))],
        down={"path": str(folder / "not-mounted")},
        down_cause="No such file or directory",
        cannot=dict.fromkeys(["silence", "hang_up", "throttling", "refusal"], "A folder gives no answers."),
    )
