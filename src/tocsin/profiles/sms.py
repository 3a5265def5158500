"""A profile's `[sms]`: how long one may be, where that is less than a gateway would carry."""

import unicodedata

from pydantic import PositiveInt

from tocsin import cap
from tocsin.profiles.files import Table


class SmsLimit(Table):
    characters: PositiveInt
    other_scripts: PositiveInt  # For a text with any letter that is not Latin.
    names_sender: bool = False

    def room_for(self, text: str) -> int:
        letters = (unicodedata.name(one, "") for one in set(text) if unicodedata.category(one)[0] == "L")
        return self.characters if all("LATIN" in name for name in letters) else self.other_scripts

    def holds(self, text: str) -> bool:
        return len(text) <= self.room_for(text)

    def signature(self, alert: cap.Alert, info: cap.Info | None, before: str) -> str:
        """The sender's name, or its identifier where that is shorter and the text needs the room."""
        if not self.names_sender:
            return ""
        names = [f"{' '.join(name.split())}: " for name in (info and info.sender_name, alert.sender) if name]
        return next((one for one in names if self.holds(one + before)), min(names, key=len, default=""))
