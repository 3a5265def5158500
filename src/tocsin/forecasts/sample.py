"""A made-up tsunami off the demo's Sri Lankan towns, which also shows the form of a file."""

from datetime import datetime, timedelta

from tocsin.readers import cells

NAME = "made-up-tsunami.csv"

# Place, latitude, longitude, minutes until the first wave, and its height in metres.
_POINTS = [
    ("Off Pottuvil", 6.87, 81.92, 40, 4.6),
    ("Off Kalmunai", 7.41, 81.90, 45, 3.8),
    ("Off Kalmunai, north", 7.45, 81.89, 47, 4.2),
    ("Off Batticaloa", 7.74, 81.78, 50, 3.1),
    ("Off Trincomalee", 8.60, 81.30, 65, 2.2),
    ("Off Hambantota", 6.07, 81.14, 70, 2.6),
    ("Off Matara", 5.89, 80.54, 85, 1.7),
    ("Off Galle", 5.99, 80.19, 100, 1.2),
    ("Off Kalutara", 6.58, 79.90, 150, 0.6),
    ("Off Negombo", 7.21, 79.77, 200, 0.2),
    ("Open sea", 6.40, 82.70, 25, 0.9),
]


def as_csv(now: datetime) -> str:
    """Its times count from now, so that there is always time left."""
    rows = [
        (place, lat, lon, (now + timedelta(minutes=minutes)).isoformat(timespec="minutes"), metres)
        for place, lat, lon, minutes, metres in _POINTS
    ]
    return cells.as_csv([("place", "lat", "lon", "arrival_time", "wave_height_m"), *rows])
