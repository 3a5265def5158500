import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import tocsin.drills.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("alerts", "0001_initial"),
        ("directory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Standard",
            fields=[
                ("pass_mark", models.FloatField(default=0.9)),
                ("hub_minutes", models.PositiveIntegerField(default=30)),
                ("village_minutes", models.PositiveIntegerField(default=30)),
                (
                    "agency",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="directory.agency",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Drill",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("pass_mark", models.FloatField(default=0.9)),
                ("hub_minutes", models.PositiveIntegerField(default=30)),
                ("village_minutes", models.PositiveIntegerField(default=30)),
                ("title", models.TextField()),
                (
                    "kind",
                    models.TextField(
                        choices=[
                            ("closed", "Closed exercise"),
                            ("village", "Village-wide exercise"),
                            ("internal", "Internal silent test"),
                            ("partner", "Silent test with partners"),
                            ("weekly", "Required weekly test"),
                            ("monthly", "Required monthly test"),
                        ]
                    ),
                ),
                (
                    "start",
                    models.TextField(
                        choices=[
                            ("draft", "The desk is given a draft to send"),
                            ("bulletin", "The desk is given a bulletin, and writes the alert"),
                            ("unattended", "The hub submits the draft itself"),
                        ],
                        default="draft",
                    ),
                ),
                (
                    "repeat",
                    models.TextField(
                        choices=[
                            ("once", "Once"),
                            ("weekly", "Every week"),
                            ("monthly", "Every month"),
                            ("quarterly", "Every three months"),
                        ],
                        default="once",
                    ),
                ),
                ("scenario", models.TextField()),
                ("is_replay", models.BooleanField(default=False)),
                ("hazard_minutes", models.PositiveIntegerField(default=90)),
                ("partners", models.JSONField(default=list)),
                ("is_synthetic", models.BooleanField(default=False)),
                ("is_announced", models.BooleanField(default=True)),
                ("due_at", models.DateTimeField()),
                ("window_hours", models.PositiveIntegerField(default=0)),
                ("starts_at", models.DateTimeField()),
                ("announced_at", models.DateTimeField(null=True)),
                (
                    "stage",
                    models.TextField(
                        choices=[
                            ("planned", "Planned"),
                            ("running", "Under way"),
                            ("scored", "Summary owed"),
                            ("signed", "Summary signed"),
                            ("missed", "Missed"),
                            ("called_off", "Called off"),
                        ],
                        db_index=True,
                        default="planned",
                    ),
                ),
                ("remark", models.TextField(blank=True)),
                ("begun_at", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                ("troubles", models.JSONField(default=list)),
                ("reminded_at", models.DateTimeField(null=True)),
                ("signed_at", models.DateTimeField(null=True)),
                ("recommendations", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="directory.agency"
                    ),
                ),
                (
                    "alert",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="alerts.alert",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="alerts.incident",
                    ),
                ),
                (
                    "planner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "signed_by",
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
            name="Carriage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("channel", models.TextField()),
                ("device", models.TextField()),
                ("messages", models.IntegerField()),
                ("gone_out", models.IntegerField()),
                ("effectiveness", models.FloatField()),
                ("lacks", models.JSONField(default=list)),
                ("sample", models.TextField(blank=True)),
                (
                    "drill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="carriages",
                        to="drills.drill",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Report",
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
                            ("head_end", "Head-end report"),
                            ("reception", "Reception report"),
                            ("interoperability", "Interoperability report"),
                        ]
                    ),
                ),
                ("token", models.TextField(default=tocsin.drills.models._new_token, unique=True)),
                ("name", models.TextField()),
                ("is_sent", models.BooleanField(default=False)),
                ("filed_at", models.DateTimeField(null=True)),
                (
                    "outcome",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("well", "It worked"),
                            ("faulty", "It worked, with faults"),
                            ("failed", "It did not work"),
                        ],
                    ),
                ),
                ("received_at", models.DateTimeField(null=True)),
                ("device", models.TextField(blank=True)),
                ("heard", models.TextField(blank=True)),
                ("problems", models.TextField(blank=True)),
                ("observations", models.TextField(blank=True)),
                (
                    "drill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="reports", to="drills.drill"
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.recipient",
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Score",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "of",
                    models.TextField(
                        choices=[
                            ("hub", "Hub"),
                            ("officer", "Officer"),
                            ("village", "Village"),
                            ("device", "Device type"),
                        ]
                    ),
                ),
                ("key", models.TextField()),
                ("name", models.TextField()),
                ("seconds", models.FloatField(null=True)),
                ("benchmark_seconds", models.FloatField(default=0)),
                ("reliability", models.FloatField(null=True)),
                ("effectiveness", models.FloatField()),
                ("lacks", models.JSONField(default=list)),
                ("passed", models.BooleanField()),
                ("is_misunderstood", models.BooleanField(default=False)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                (
                    "area",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.area",
                    ),
                ),
                (
                    "drill",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="scores", to="drills.drill"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("drill", "of", "key"), name="one_score_per_subject")
                ],
            },
        ),
    ]
