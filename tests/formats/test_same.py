from datetime import datetime, timedelta

import pytest

from tocsin.errors import Problem
from tocsin.formats import same
from tocsin.formats.same import Location

SENT = datetime.fromisoformat("2026-03-01T10:05:00-05:00")


def header(codes=("027001",), minutes=70, station="AITK SO", sent=SENT):
    locations = [Location.read(code) for code in codes]
    expires = sent + timedelta(minutes=minutes)
    return same.header("CIV", "SPW", locations, sent=sent, expires=expires, station=station)


def test_a_header_has_every_field():
    assert header() == "ZCZC-CIV-SPW-027001+0130-0601505-AITK SO -"


def test_the_day_of_issue_is_that_in_utc():
    assert "-0010130-" in header(sent=datetime.fromisoformat("2025-12-31T19:30:00-06:00"))


@pytest.mark.parametrize(
    ("minutes", "period"),
    [(0.1, "0015"), (15, "0015"), (16, "0030"), (46, "0100"), (60, "0100"), (61, "0130"), (5970, "9930")],
)
def test_the_period_is_rounded_up(minutes, period):
    assert f"+{period}-" in header(minutes=minutes)


@pytest.mark.parametrize("minutes", [0, -5, 5971])
def test_a_period_that_the_header_cannot_say_is_refused(minutes):
    with pytest.raises(Problem, match=r"99\.5 hours"):
        header(minutes=minutes)


def test_the_first_31_locations_are_kept_in_their_order():
    codes = [f"027{county:03}" for county in range(79, 0, -2)]
    assert header(codes).split("+")[0].split("-")[3:] == codes[:31]


@pytest.mark.parametrize(
    ("given", "written"), [("MN HSEM", "MN HSEM "), ("WXYZ-FM", "WXYZ/FM "), ("MPLSPSAP",) * 2]
)
def test_a_station_id_has_eight_characters(given, written):
    assert same.station_id(given) == written


@pytest.mark.parametrize("given", ["", " ", "Ramsey County", "A+B", "Peñasco", "A\nB"])
def test_an_unfit_station_id_is_refused_and_never_cut(given):
    with pytest.raises(Problem, match="station id"):
        same.station_id(given)


@pytest.mark.parametrize("code", ["27001", "0270011", "02700A", "000001", "100000", "٠٢٧٠٠١", ""])
def test_only_six_digits_that_name_a_place_are_a_location(code):
    assert Location.read(code) is None


def test_the_nation_holds_its_states_and_a_state_its_counties():
    nation, state, county, other = map(Location.read, ["000000", "027000", "027001", "055001"])
    assert [nation.holds(other), state.holds(county), county.holds(county)] == [True] * 3
    assert [state.holds(other), county.holds(state), state.holds(nation)] == [False] * 3
