"""The [hub.sign_up] table."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from tocsin.directory.setup import values
from tocsin.directory.setup.values import checked_by, listed


class SignUpTable(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    enabled: bool = True
    countries: Annotated[list[Annotated[str, checked_by(values.country)]], listed] = []
    codes_per_hour: Annotated[int, Field(ge=1, le=100_000)] = 300
    codes_per_visitor: Annotated[int, Field(ge=1, le=100_000)] = 20
    contact: Annotated[str, Field(max_length=300)] = ""
