import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Alert",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("key", models.CharField(max_length=64, unique=True)),
                (
                    "state",
                    models.TextField(
                        choices=[
                            ("draft", "Draft"),
                            ("in_review", "In Review"),
                            ("held", "Held"),
                            ("scheduled", "Scheduled"),
                            ("released", "Released"),
                            ("superseded", "Superseded"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                            ("rejected", "Rejected"),
                            ("logged", "Logged"),
                        ],
                        db_index=True,
                        default="draft",
                    ),
                ),
                ("findings", models.JSONField(default=list)),
                ("sender", models.TextField()),
                ("identifier", models.TextField(db_index=True)),
                ("status", models.TextField()),
                ("msg_type", models.TextField()),
                ("scope", models.TextField()),
                ("headline", models.TextField(blank=True)),
                ("priority", models.IntegerField(default=0)),
                ("received_at", models.DateTimeField(auto_now_add=True)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("release_at", models.DateTimeField(null=True)),
                ("released_at", models.DateTimeField(null=True)),
                ("expires_at", models.DateTimeField()),
                ("writers", models.JSONField(default=list)),
                ("approvers", models.JSONField(default=list)),
                ("revision", models.IntegerField(default=1)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="alerts",
                        to="directory.agency",
                    ),
                ),
                ("corrects", models.ManyToManyField(related_name="corrections", to="alerts.alert")),
            ],
        ),
        migrations.CreateModel(
            name="Content",
            fields=[
                (
                    "alert",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="alerts.alert",
                    ),
                ),
                ("received", models.BinaryField()),
                ("received_digest", models.CharField(max_length=64)),
                ("message", models.TextField()),
                ("signed", models.BinaryField(default=b"")),
            ],
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.TextField()),
                ("text", models.TextField()),
                ("addresses", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("expires_at", models.DateTimeField(db_index=True)),
                (
                    "alert",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notices",
                        to="alerts.alert",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, max_length=64)),
                (
                    "correction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="withdrawals",
                        to="alerts.alert",
                    ),
                ),
            ],
        ),
    ]
