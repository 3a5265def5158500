from datetime import datetime

import pytest

from tests.channels.sending import EMAIL, PHONE, SINHALA, message, send
from tocsin.channels import build, inbox
from tocsin.channels.base import TryAgain


@pytest.fixture
def path(tmp_path):
    return tmp_path / "demo" / "inbox.jsonl"


def test_a_message_is_kept_as_it_was_sent(path):
    text = f"{SINHALA}\n\u2028second line"
    send("inbox", {"path": path, "medium": "email"}, message(EMAIL, text=text, language="si"))
    [entry] = inbox.read(path, 5)
    assert datetime.fromisoformat(entry.pop("at")).tzinfo
    assert entry == {
        "id": "hub1-42",
        "medium": "email",
        "address": EMAIL,
        "language": "si",
        "subject": "Tsunami warning",
        "text": text,
    }


@pytest.mark.parametrize("last", [0, 3, 400, 1000])
def test_the_newest_are_read_first_however_long_the_file(path, last):
    ids = [str(number) for number in range(400)]
    send("inbox", {"path": path}, *(message(PHONE, id=each, text=SINHALA * 2) for each in ids))
    assert [entry["id"] for entry in inbox.read(path, last)] == ids[::-1][:last]


def test_an_unused_inbox_is_empty(path):
    assert inbox.read(path, 5) == []


def test_a_line_still_being_written_is_passed_over(path):
    send("inbox", {"path": path}, message(PHONE))
    path.write_bytes(path.read_bytes() + '{"text": "ස'.encode()[:-1])
    assert [entry["id"] for entry in inbox.read(path, 1)] == ["hub1-42"]


def test_only_sms_is_limited_in_parts(path):
    assert build("inbox", {"path": path, "medium": "email"}).limits.sms_parts is None


def test_a_file_that_cannot_be_written_is_tried_again(tmp_path):
    with pytest.raises(TryAgain, match="cannot be written"):
        send("inbox", {"path": tmp_path}, message(PHONE))
