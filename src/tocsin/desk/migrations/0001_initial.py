import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("alerts", "0001_initial"),
        ("directory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Routine",
            fields=[
                (
                    "agency",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="directory.agency",
                    ),
                ),
                ("sweep_minutes", models.PositiveIntegerField(default=30)),
                ("checklist", models.JSONField(default=list)),
                ("review_days", models.PositiveIntegerField(default=90)),
                ("reminded_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "book",
                    models.TextField(
                        choices=[
                            ("staff", "Staff and partners"),
                            ("sources", "Second sources"),
                            ("hotlines", "Hotlines"),
                        ]
                    ),
                ),
                ("heading", models.TextField(blank=True)),
                ("is_alternate", models.BooleanField(default=False)),
                ("name", models.TextField()),
                ("organisation", models.TextField(blank=True)),
                ("phone", models.TextField()),
                ("remark", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="directory.agency"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Dossier",
            fields=[
                ("event", models.TextField(blank=True)),
                ("hazard", models.TextField(blank=True)),
                ("observed_at", models.DateTimeField(null=True)),
                ("arrives_at", models.DateTimeField(null=True)),
                ("location", models.TextField(blank=True)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("places", models.JSONField(default=list)),
                ("magnitude", models.FloatField(null=True)),
                ("severity", models.TextField(default="Unknown")),
                ("text", models.TextField(blank=True)),
                (
                    "incident",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="alerts.incident",
                    ),
                ),
                ("is_practice", models.BooleanField(default=False)),
                ("source", models.TextField(blank=True)),
                (
                    "government_warned",
                    models.TextField(
                        choices=[("unknown", "Unknown"), ("yes", "Yes"), ("no", "No")], default="unknown"
                    ),
                ),
                ("government_text", models.TextField(blank=True)),
                (
                    "others_warned",
                    models.TextField(
                        choices=[("unknown", "Unknown"), ("yes", "Yes"), ("no", "No")], default="unknown"
                    ),
                ),
                ("other_governments", models.TextField(blank=True)),
                ("verified_with", models.TextField(blank=True)),
                ("verified_at", models.DateTimeField(null=True)),
                ("asked_at", models.DateTimeField(null=True)),
                ("corrected", models.JSONField(default=list)),
                ("chase_at", models.DateTimeField(db_index=True, null=True)),
                (
                    "staff",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("what", models.TextField()),
                ("who", models.TextField(blank=True)),
                ("detail", models.TextField(blank=True)),
                ("link", models.TextField(blank=True)),
                ("tone", models.TextField(blank=True)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notes",
                        to="alerts.incident",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Ruling",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.TextField(
                        choices=[
                            ("close", "Close the case"),
                            ("vigilant", "Stay vigilant"),
                            ("enquire", "Find out more"),
                            ("issue", "Issue an alert"),
                        ]
                    ),
                ),
                ("executive", models.TextField()),
                ("details", models.TextField(blank=True)),
                ("asked_at", models.DateTimeField()),
                ("decided_at", models.DateTimeField()),
                ("message_type", models.TextField(blank=True)),
                ("level", models.TextField(blank=True)),
                ("places", models.JSONField(default=list)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rulings",
                        to="alerts.incident",
                    ),
                ),
                (
                    "recorded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Sighting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("event", models.TextField(blank=True)),
                ("hazard", models.TextField(blank=True)),
                ("observed_at", models.DateTimeField(null=True)),
                ("arrives_at", models.DateTimeField(null=True)),
                ("location", models.TextField(blank=True)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("places", models.JSONField(default=list)),
                ("magnitude", models.FloatField(null=True)),
                ("severity", models.TextField(default="Unknown")),
                ("text", models.TextField(blank=True)),
                ("origin", models.TextField()),
                ("key", models.CharField(db_index=True, max_length=64)),
                ("is_latest", models.BooleanField(default=True)),
                ("title", models.TextField()),
                ("level", models.TextField(blank=True)),
                ("link", models.TextField(blank=True)),
                ("parameters", models.JSONField(default=dict)),
                ("message", models.TextField(blank=True)),
                ("paged", models.BooleanField(default=False)),
                ("heard_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sightings",
                        to="alerts.incident",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SignedReport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("signed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("content", models.TextField()),
                ("digest", models.CharField(max_length=64)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="alerts.incident",
                    ),
                ),
                (
                    "signed_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LogEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.TextField(
                        choices=[
                            ("sweep", "Sweep"),
                            ("fault", "Equipment fault"),
                            ("handover", "Hand-over"),
                            ("call", "Hotline call"),
                            ("call_in", "Staff called in"),
                        ]
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("subject", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                ("checks", models.JSONField(default=list)),
                ("settled_at", models.DateTimeField(null=True)),
                ("outcome", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="directory.agency"
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="calls",
                        to="alerts.incident",
                    ),
                ),
                (
                    "settled_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["agency", "kind", "at"], name="duty_log")],
            },
        ),
        migrations.CreateModel(
            name="Review",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "book",
                    models.TextField(
                        choices=[
                            ("staff", "Staff and partners"),
                            ("sources", "Second sources"),
                            ("hotlines", "Hotlines"),
                        ]
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="directory.agency"
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("agency", "book"), name="one_review_per_book")
                ],
            },
        ),
    ]
