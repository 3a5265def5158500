import unicodedata
from collections.abc import Iterator
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin import home, profiles
from tocsin.formats.speech_engine import Engine
from tocsin.profiles import keeping

ANY = "*"
# The media of a recipient's own URL, which takes their tailored CAP either bare or in an EDXL-DE envelope.
BARE, ENVELOPED = URL_MEDIA = "cap", "edxl"


def anything() -> list[str]:
    return [ANY]


def fold(text: str) -> str:
    """The form in which names and codes are compared: letter case and spacing do not count."""
    return " ".join(unicodedata.normalize("NFC", text).split()).casefold()


class Hub(models.Model):
    """The one row of hub-wide settings."""

    name = models.TextField(default="Tocsin")
    url = models.TextField(default="http://127.0.0.1:8000")  # No slash at the end.
    language = models.TextField(default="en")
    timezone = models.TextField(default="UTC")
    country = models.CharField(max_length=2, blank=True)
    profile_name = models.TextField(default=profiles.DEFAULT)
    languages = models.JSONField(default=list)  # Those that warnings are written in, besides `language`.
    idle_minutes = models.PositiveIntegerField(default=30)
    password_days = models.PositiveIntegerField(default=0)  # After which a new one is asked for. 0 is never.
    archive_after_days = models.PositiveIntegerField(default=0)  # 0 is never.
    tile_url = models.TextField(blank=True)  # Without it, maps draw the imported boundaries alone.
    speech = models.JSONField(default=dict)  # The keys of [hub.speech].
    escalation = models.JSONField(default=dict)  # The tables of [hub.escalation].
    sign_up = models.JSONField(default=dict)  # The keys of [hub.sign_up].

    @classmethod
    def get(cls) -> "Hub":
        stored = cls.objects.raw("SELECT * FROM directory_hub WHERE id = 1")  # Half the cost of a filter.
        return next(iter(stored), None) or cls(pk=1)

    @property
    def profile(self) -> profiles.Profile:
        return keeping.in_service(self.profile_name, home.folder())

    @property
    def engine(self) -> Engine:
        return Engine(**{key: value for key, value in self.speech.items() if key != "attach"})

    @property
    def attaches_speech(self) -> bool:
        return bool(self.speech.get("attach", True))

    @property
    def all_languages(self) -> list[str]:
        """The profile's en-US stands in for the hub's en."""
        narrower = {tag.partition("-")[0]: tag for tag in reversed(self.profile.languages)}
        own = (narrower.get(tag, tag) for tag in (self.language, *self.languages))
        return list(dict.fromkeys([*own, *self.profile.languages]))

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)


class Agency(models.Model):
    class Release(models.TextChoices):
        DIRECT = "direct"
        APPROVAL = "approval"

    code = models.TextField(unique=True)
    name = models.TextField()
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="children")
    senders = models.JSONField(default=anything)
    areas = models.JSONField(default=anything)  # Codes, which may be imported later than the agency.
    events = models.JSONField(default=anything)
    scopes = models.JSONField(default=anything)
    channels = models.JSONField(default=anything)
    release = models.TextField(choices=Release, default=Release.APPROVAL)
    officers = models.JSONField(default=list)  # Phone numbers in E.164, and email addresses.
    certificates = models.JSONField(default=list)  # PEM texts that its alerts may be signed with.
    require_signature = models.BooleanField(default=False)
    station = models.CharField(max_length=8, blank=True)  # What a SAME header calls it.
    copies = models.JSONField(default=list)  # Addresses that get each public alert from here and below.

    # The chain, in order. Each level holds the keys of `setup.schema.Level`: see `alerts.chain`.
    approvals = models.JSONField(default=list)
    direct_within_minutes = models.PositiveIntegerField(null=True, blank=True)
    phone_approval = models.BooleanField(default=False)
    remind_minutes = models.PositiveIntegerField(default=5)
    reminders = models.PositiveIntegerField(default=2)  # How many, before the next in line is asked.

    def __str__(self) -> str:
        return self.name

    def chain(self) -> Iterator["Agency"]:
        """This agency, then each one above it."""
        yield self
        if self.parent:
            yield from self.parent.chain()

    def with_those_below(self) -> list["Agency"]:
        return [
            self,
            *(agency for child in self.children.order_by("name") for agency in child.with_those_below()),
        ]


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    COORDINATOR = "coordinator", _("Coordinator")
    APPROVER = "approver", _("Approver")
    AUTHOR = "author", _("Author")
    MONITOR = "monitor", _("Monitor")
    VIEWER = "viewer", _("Viewer")


class Measure(models.TextChoices):
    """What misuse can cost a user, the mildest first."""

    PROBATION = "probation", _("On probation")
    SUSPENDED = "suspended", _("Suspended")
    REVOKED = "revoked", _("Revoked")


class News(models.TextChoices):
    """How grave a notice that asks nothing of a user must be for them to get it. See `alerts.news`."""

    ALL = "Minor", _("All")
    MODERATE = "Moderate", _("Moderate and graver")
    SEVERE = "Severe", _("Severe and Extreme")
    EXTREME = "Extreme", _("Extreme only")
    NONE = "none", _("None")


class User(AbstractBaseUser):
    """Someone who signs in to the console. Users are deactivated, never deleted: the record names them."""

    username = models.CharField(max_length=150, unique=True)  # In lower case.
    name = models.TextField()
    agency = models.ForeignKey(Agency, models.PROTECT, related_name="users")
    roles = models.JSONField(default=list)
    phone = models.TextField(blank=True)
    email = models.TextField(blank=True)
    language = models.TextField(blank=True)
    news_by_phone = models.TextField(choices=News, default=News.ALL)
    news_by_email = models.TextField(choices=News, default=News.ALL)
    # Asked in this order when the user does not answer a request for approval.
    alternate = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    supervisor = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    is_active = models.BooleanField(default=True)
    must_change_password = models.BooleanField(default=False)  # Someone else chose the present one.
    password_set_at = models.DateTimeField(default=timezone.now)
    past_passwords = models.JSONField(default=list)  # Hashes of the last that they chose, newest first.
    measure = models.TextField(choices=Measure, blank=True)  # Read it through `access.measure_on`.
    measure_ends_at = models.DateTimeField(null=True, blank=True)

    objects = BaseUserManager["User"]()
    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self.name or self.username

    @property
    def actor(self) -> str:
        """How the audit log names them."""
        return f"user:{self.username}"

    @property
    def addresses(self) -> list[str]:
        return [address for address in (self.phone, self.email) if address]


class Grant(models.Model):
    """A role that is lent for a time."""

    user = models.ForeignKey(User, models.PROTECT, related_name="grants")
    role = models.TextField(choices=Role)
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reason = models.TextField()
    granted_at = models.DateTimeField(auto_now_add=True)
    ends_at = models.DateTimeField()  # Revoking sets it to now.


class Token(models.Model):
    agency = models.ForeignKey(Agency, models.CASCADE, related_name="tokens")
    # A partner's token can only report on what this channel was sent. Its agency merely looks after it.
    channel = models.ForeignKey("Channel", models.CASCADE, null=True, blank=True, related_name="tokens")
    label = models.TextField(blank=True)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    @property
    def actor(self) -> str:
        """How the audit log names it."""
        return f"token:{self.agency.code}:{self.pk}"


class Area(models.Model):
    name = models.TextField()
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="children")
    population = models.PositiveBigIntegerField(null=True, blank=True)
    # Valid WKB between longitudes -180 and 180, and its bounds. An area may have no outline.
    outline = models.BinaryField(null=True)
    west = models.FloatField(null=True)
    south = models.FloatField(null=True)
    east = models.FloatField(null=True)
    north = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.name


class AreaCode(models.Model):
    area = models.ForeignKey(Area, models.CASCADE, related_name="codes")
    scheme = models.TextField()
    code = models.TextField()
    folded_scheme = models.TextField()
    folded_code = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["folded_code", "folded_scheme"], name="one_area_per_code")
        ]


class AreaName(models.Model):
    """Every name of an area. Its main name is here too, with no language."""

    area = models.ForeignKey(Area, models.CASCADE, related_name="names")
    language = models.TextField(blank=True)
    name = models.TextField()
    folded = models.TextField(db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["area", "language"], name="one_name_per_language")]


class Tower(models.Model):
    """A site of the mobile networks."""

    lat = models.FloatField(db_index=True)
    lon = models.FloatField()
    range_km = models.FloatField()


class Category(models.Model):
    """A kind of recipient. An empty threshold or list of events lets everything through."""

    code = models.TextField(unique=True)
    vocabulary = models.TextField(default="plain")
    min_severity = models.TextField(blank=True)
    min_urgency = models.TextField(blank=True)
    min_certainty = models.TextField(blank=True)
    events = models.JSONField(default=list)
    responder = models.BooleanField(default=False)
    exercises = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.code


class Group(models.Model):
    name = models.TextField()
    folded = models.TextField(unique=True)
    # With none, the whole hub shares it.
    agency = models.ForeignKey(Agency, models.PROTECT, null=True, blank=True, related_name="groups")

    def __str__(self) -> str:
        return self.name


class Recipient(models.Model):
    code = models.TextField(unique=True)  # The `id` column of the recipients file.
    name = models.TextField(blank=True)
    # With no category, a recipient gets every real alert for their places and no exercise.
    category = models.ForeignKey(Category, models.PROTECT, null=True, blank=True, related_name="recipients")
    language = models.TextField(blank=True)  # BCP 47; empty means the hub's.
    lat = models.FloatField(null=True, blank=True)
    lon = models.FloatField(null=True, blank=True)
    everywhere = models.BooleanField(default=False)
    channels = models.TextField(blank=True, db_default="")  # The media they chose; empty means all.
    areas = models.ManyToManyField(Area, related_name="followers", blank=True)
    groups = models.ManyToManyField(Group, related_name="members", blank=True)

    def __str__(self) -> str:
        return self.name or self.code


class Address(models.Model):
    """A phone number in E.164, an email address in lower case, a URL or a browser. It may be shared."""

    recipient = models.ForeignKey(Recipient, models.CASCADE, related_name="addresses")
    medium = models.TextField()
    value = models.TextField()

    class Meta:
        # Planning walks this index, which brings together everyone who shares an address.
        constraints = [models.UniqueConstraint(fields=["value", "medium", "recipient"], name="address_order")]


class Import(models.Model):
    """A recipients file on its way in. See `recipient_import.staging`."""

    columns = models.JSONField()
    is_accepted = models.BooleanField(default=False)
    touched_at = models.DateTimeField(auto_now_add=True)


class ImportPiece(models.Model):
    of = models.ForeignKey(Import, models.CASCADE, related_name="pieces")
    people = models.TextField()  # JSON: a list of each one's values.


class Stop(models.Model):
    """An address whose holder wants no more warnings. See `stops`."""

    digest = models.CharField(max_length=32, primary_key=True)
    by_reply = models.BooleanField(default=False)  # They texted STOP, so they are not even sent a code.
    at = models.DateTimeField(auto_now_add=True)


class Channel(models.Model):
    name = models.TextField(unique=True)
    kind = models.TextField()
    sealed_settings = models.TextField()  # Encrypted as a whole, since any of it may be secret.
    enabled = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.name


class Template(models.Model):
    """Wording for a kind of message. An empty key matches anything."""

    event = models.TextField(blank=True)  # Folded.
    vocabulary = models.TextField(blank=True)
    language = models.TextField(blank=True)
    medium = models.TextField(blank=True)
    # Either the whole message, or any of the three parts that follow.
    text = models.TextField(blank=True)
    headline = models.TextField(blank=True)
    description = models.TextField(blank=True)
    instruction = models.TextField(blank=True)
    reviewed = models.BooleanField(default=True)  # False for a starter, until an operator vouches for it.

    KEYS = ("event", "vocabulary", "language", "medium")
    PARTS = ("text", "headline", "description", "instruction")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["event", "vocabulary", "language", "medium"], name="one_template_per_key"
            )
        ]

    def __str__(self) -> str:
        return "/".join(getattr(self, key) or ANY for key in self.KEYS)

    @property
    def parts(self) -> dict[str, str]:
        """Those that it gives."""
        return {part: text for part in self.PARTS if (text := getattr(self, part))}
