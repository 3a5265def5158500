"""Receipts and replies, as npm's smpp writes them."""

import asyncio

import pytest

from tests.channels.sending import PHONE, SINHALA, Heard, drive, message
from tests.support.sms_centre import sms_centre

RECEIPT = "id:{} sub:001 dlvrd:001 submit date:2606011200 done date:2606011201 stat:{} err:000 text:{}"
FROM_PHONE = {"source_addr": PHONE[1:], "source_addr_ton": 1}


def hear(*deliveries, ears=None, **settings):
    """Sends one text, whose id is 000000A0. Returns its reference, the hub's answers and what it heard."""

    async def steps(channel):
        await channel.probe()
        reference = await channel.send(message(PHONE))
        ask = centre.ask
        return reference, [await asyncio.to_thread(ask, "deliver_sm", **FROM_PHONE | d) for d in deliveries]

    ears = ears or Heard()
    with sms_centre() as centre:
        return *drive("smpp", centre.settings | settings, steps, ears), ears


def receipt(written_id, state, text="", **fields):
    return {"esm_class": 4, "short_message": RECEIPT.format(written_id, state, text)} | fields


@pytest.mark.parametrize(
    ("delivery", "settings"),
    [
        (receipt("000000A0", "DELIVRD"), {}),
        (receipt("a0", "DELIVRD"), {"bind": "pair"}),
        (receipt("0000000160", "DELIVRD"), {"receipt_ids": "decimal"}),
        (receipt("160", "DELIVRD", receipted_message_id="A0"), {}),
        ({"esm_class": 4, "receipted_message_id": "A0", "message_state": 2}, {"receipt_ids": "decimal"}),
    ],
)
def test_a_receipt_names_its_message_however_the_centre_writes_the_id(delivery, settings):
    reference, answers, heard = hear(delivery, **settings)
    assert [(named, one.delivered) for named, one in heard.receipts] == [(reference, True)]
    assert (answers, heard.replies) == ([0], [])


def test_only_a_final_state_is_passed_on():
    states = ["ENROUTE", "ACCEPTD", "UNKNOWN", "EXPIRED", "UNDELIV", "REJECTD", "DELETED"]
    quoting = {"esm_class": 4, "short_message": "id:A0 text:stat:DELIVRD"}
    _, answers, heard = hear(*(receipt("A0", state) for state in states), quoting)
    assert (set(answers), heard.replies) == ({0}, [])
    assert [one.delivered for _, one in heard.receipts] == [False] * 4
    assert "expired" in heard.receipts[0][1].detail


def test_replies_are_read_in_each_coding():
    texts = {0: "STOP @ 5€ [ok]", 3: "Está bien", 8: SINHALA[:20]}
    deliveries = [{"data_coding": coding, "short_message": text} for coding, text in texts.items()]
    *_, heard = hear(*deliveries, {"data_coding": 8, "message_payload": SINHALA * 4})
    assert heard.replies == [(PHONE, text) for text in [*texts.values(), SINHALA * 4]]


def test_a_long_reply_is_joined_in_order_and_a_lost_part_is_marked():
    sar = {"sar_msg_ref_num": 300, "sar_total_segments": 2}
    *_, heard = hear(
        {"udh": "050003070202", "short_message": "the school"},
        {"udh": "06080401020202", "short_message": "STOP the bus"},
        sar | {"sar_segment_seqnum": 1, "short_message": "Bridge "},
        {"udh": "050003070201", "short_message": "We are at "},
        sar | {"sar_segment_seqnum": 2, "short_message": "is down"},
    )
    assert [text for _, text in heard.replies] == [
        "We are at the school",
        "Bridge is down",
        "...STOP the bus",
    ]


def test_what_the_hub_could_not_store_is_left_with_the_centre(caplog):
    class FailingOnce(Heard):
        async def reply(self, address, text):
            self.reply = super().reply
            raise OSError(address)

    _, answers, heard = hear({"short_message": "1"}, {"short_message": "1"}, ears=FailingOnce())
    assert (answers, heard.replies) == ([0x64, 0], [(PHONE, "1")])
    assert "not stored" in caplog.text
    assert PHONE[1:] not in caplog.text


def test_an_id_in_hex_is_matched_with_one_that_was_given_in_decimal():
    *_, heard = hear(receipt("00A0", "DELIVRD"), receipt_ids="hex")
    assert [named for named, _ in heard.receipts] == ["160"]
