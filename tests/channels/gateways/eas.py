from contextlib import contextmanager

from tests.channels.american import American
from tests.channels.gateways import FAULTS
from tests.support import needs

LACKS = dict.fromkeys([*FAULTS, "secret"], "A folder asks for no login, and gives no answer.")


class Playout(American):
    def is_called_off(self):
        return self.taken() == []


@contextmanager
def gateway(folder):
    needs.program("espeak-ng", package="espeak-ng")
    yield Playout(
        settings={"path": str(folder), "station": "AITK SO"},
        taken=lambda: [wav.with_suffix(".txt").read_text("utf-8") for wav in folder.glob("*.wav")],
        down={"path": str(folder / "not mounted")},
        down_cause="No such file or directory",
        cannot={"exercise": "Receivers act on any codes that they hear."},
    )
