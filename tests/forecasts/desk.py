"""An officer at the wizard. Galle's coast is 80 E, and Matara's 82 E."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tocsin.alerts import review
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub

OFF_GALLE, OFF_MATARA, OFF_JAFFNA = (6.5, 79.95), (6.5, 82.05), (9.5, 79.95)


def after(minutes):
    return (timezone.now() + timedelta(minutes=minutes)).astimezone(Hub.get().zone).replace(microsecond=0)


def table(*points, heading="height_m"):
    """Each point is a position, the minutes left and a magnitude."""
    rows = [
        f"{lat},{lon},{'' if minutes is None else after(minutes).isoformat()},{magnitude}"
        for (lat, lon), minutes, magnitude in points
    ]
    return "\n".join([f"lat,lon,eta,{heading}", *rows]).encode()


class Desk:
    def __init__(self, world):
        self.world, self.client = world, world.client
        world.agency("coast", parent="met", release="approval")
        self.author = world.user("ann", "author", agency="coast")
        self.approver = world.user("bob", "approver", agency="coast")
        self.client.force_login(self.author)

    def send(self, content, hazard="tsunami", **fields):
        file = SimpleUploadedFile("forecast.csv", content)
        return self.client.post("/console/forecast/", {"hazard": hazard, "file": file} | fields)

    def upload(self, content, hazard="tsunami", **fields):
        reply = self.send(content, hazard, **fields)
        assert reply.status_code == 302, reply.context["form"].errors
        self.url = reply.url

    def assess(self, **choices):
        return self.client.post(f"{self.url}areas/", choices).context["assessment"]

    def levels(self, **choices):
        return {o.name: (o.magnitude, o.severity, o.urgency) for o in self.assess(**choices).outlooks}

    def refusal(self, **choices):
        reply = self.client.post(self.url, {"kind": "real"} | choices)
        assert reply.status_code == 422
        return reply.text

    def draft(self, **choices):
        reply = self.client.post(self.url, {"kind": "real"} | choices)
        assert reply.status_code == 302, reply.context["draft"].errors
        return Alert.objects.get(pk=reply.url.split("/")[-2])

    def submit(self, alert):
        review.submit(alert, self.author, version=alert.version, confirmed=False)
        return alert

    def approve(self, alert):
        review.approve(alert, self.approver, version=alert.version, confirmed=True)
        self.world.work()
        return alert

    def release(self, **choices):
        return self.approve(self.submit(self.draft(**choices)))
