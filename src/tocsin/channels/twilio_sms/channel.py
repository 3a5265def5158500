"""Hands each text to Twilio with one POST, and reads its signed reports and the replies that it forwards."""

import time

from pydantic import Field

from tocsin.channels.base import Answer, Call, Channel, Limits, Medium, Message, Receipt, Reply
from tocsin.channels.fields import DEFAULT_SMS_PARTS
from tocsin.channels.twilio import codes
from tocsin.channels.twilio.account import Account, AccountSettings, is_sid
from tocsin.channels.twilio.signatures import rejection

LONGEST_VALIDITY_SECONDS = 36_000
_MOST_PARTS = 10  # Eleven could pass the 1,600 characters that Twilio takes.
_NOTHING_TO_SAY = b"<Response/>"


class TwilioSmsSettings(AccountSettings):
    sender: str = Field(min_length=1)
    max_parts: int = Field(default=DEFAULT_SMS_PARTS, ge=1, le=_MOST_PARTS)
    receipts: bool = True


class TwilioSms(Channel[TwilioSmsSettings]):
    settings_type = TwilioSmsSettings
    is_stateless = True

    def __init__(self, settings: TwilioSmsSettings) -> None:
        super().__init__(settings)
        self._account = Account(settings)

    @property
    def medium(self) -> Medium:
        return Medium.SMS

    @property
    def limits(self) -> Limits:
        return Limits(sms_parts=self.settings.max_parts)

    async def send(self, message: Message) -> str:
        sender = self.settings.sender
        fields: dict[str, str | int] = {
            "MessagingServiceSid" if is_sid(sender, "MG") else "From": sender,
            "Body": message.text,
            "ValidityPeriod": max(1, int(min(message.expires_at - time.time(), LONGEST_VALIDITY_SECONDS))),
        }
        if message.receipt_url and self.settings.receipts:
            fields["StatusCallback"] = message.receipt_url
        return await self._account.create("Messages", message.address, fields)

    async def probe(self) -> None:
        await self._account.probe()

    async def close(self) -> None:
        await self._account.close()

    def answer(self, call: Call) -> Answer:
        if rejected := rejection(call, self.settings.auth_token):
            return rejected
        status = call.form.get("MessageStatus")
        if status in ("delivered", "read"):
            return Answer(Receipt(delivered=True))
        if status in ("undelivered", "failed", "canceled"):
            cause = codes.of_report(call.form.get("ErrorCode", ""))
            return Answer(Receipt(delivered=False, detail=f"Twilio could not deliver it{cause}."))
        return Answer()

    def read_reply(self, call: Call) -> Answer:
        if rejected := rejection(call, self.settings.auth_token):
            return rejected
        form = call.form
        if "From" not in form or "Body" not in form:
            return Answer(status=400, body=b"An incoming text has the fields From and Body.")
        # Twilio would text a plain answer back to the writer.
        reply = Reply(form["From"], form["Body"], form.get("MessageSid", ""))
        return Answer(reply=reply, body=_NOTHING_TO_SAY, content_type="text/xml")
