import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import tocsin.directory.models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Category",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.TextField(unique=True)),
                ("vocabulary", models.TextField(default="plain")),
                ("min_severity", models.TextField(blank=True)),
                ("min_urgency", models.TextField(blank=True)),
                ("min_certainty", models.TextField(blank=True)),
                ("events", models.JSONField(default=list)),
                ("responder", models.BooleanField(default=False)),
                ("exercises", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="Channel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField(unique=True)),
                ("kind", models.TextField()),
                ("sealed_settings", models.TextField()),
                ("enabled", models.BooleanField(default=True)),
            ],
        ),
        migrations.CreateModel(
            name="Hub",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField(default="Tocsin")),
                ("url", models.TextField(default="http://127.0.0.1:8000")),
                ("language", models.TextField(default="en")),
                ("timezone", models.TextField(default="UTC")),
                ("country", models.CharField(blank=True, max_length=2)),
                ("profile_name", models.TextField(default="cap")),
                ("languages", models.JSONField(default=list)),
                ("idle_minutes", models.PositiveIntegerField(default=30)),
                ("password_days", models.PositiveIntegerField(default=0)),
                ("archive_after_days", models.PositiveIntegerField(default=0)),
                ("tile_url", models.TextField(blank=True)),
                ("speech", models.JSONField(default=dict)),
                ("escalation", models.JSONField(default=dict)),
                ("sign_up", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("columns", models.JSONField()),
                ("is_accepted", models.BooleanField(default=False)),
                ("touched_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Stop",
            fields=[
                ("digest", models.CharField(max_length=32, primary_key=True, serialize=False)),
                ("by_reply", models.BooleanField(default=False)),
                ("at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Tower",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("lat", models.FloatField(db_index=True)),
                ("lon", models.FloatField()),
                ("range_km", models.FloatField()),
            ],
        ),
        migrations.CreateModel(
            name="Agency",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.TextField(unique=True)),
                ("name", models.TextField()),
                ("senders", models.JSONField(default=tocsin.directory.models.anything)),
                ("areas", models.JSONField(default=tocsin.directory.models.anything)),
                ("events", models.JSONField(default=tocsin.directory.models.anything)),
                ("scopes", models.JSONField(default=tocsin.directory.models.anything)),
                ("channels", models.JSONField(default=tocsin.directory.models.anything)),
                (
                    "release",
                    models.TextField(
                        choices=[("direct", "Direct"), ("approval", "Approval")], default="approval"
                    ),
                ),
                ("officers", models.JSONField(default=list)),
                ("certificates", models.JSONField(default=list)),
                ("require_signature", models.BooleanField(default=False)),
                ("station", models.CharField(blank=True, max_length=8)),
                ("copies", models.JSONField(default=list)),
                ("approvals", models.JSONField(default=list)),
                ("direct_within_minutes", models.PositiveIntegerField(blank=True, null=True)),
                ("phone_approval", models.BooleanField(default=False)),
                ("remind_minutes", models.PositiveIntegerField(default=5)),
                ("reminders", models.PositiveIntegerField(default=2)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="directory.agency",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("username", models.CharField(max_length=150, unique=True)),
                ("name", models.TextField()),
                ("roles", models.JSONField(default=list)),
                ("phone", models.TextField(blank=True)),
                ("email", models.TextField(blank=True)),
                ("language", models.TextField(blank=True)),
                (
                    "news_by_phone",
                    models.TextField(
                        choices=[
                            ("Minor", "All"),
                            ("Moderate", "Moderate and graver"),
                            ("Severe", "Severe and Extreme"),
                            ("Extreme", "Extreme only"),
                            ("none", "None"),
                        ],
                        default="Minor",
                    ),
                ),
                (
                    "news_by_email",
                    models.TextField(
                        choices=[
                            ("Minor", "All"),
                            ("Moderate", "Moderate and graver"),
                            ("Severe", "Severe and Extreme"),
                            ("Extreme", "Extreme only"),
                            ("none", "None"),
                        ],
                        default="Minor",
                    ),
                ),
                ("is_active", models.BooleanField(default=True)),
                ("must_change_password", models.BooleanField(default=False)),
                ("password_set_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("past_passwords", models.JSONField(default=list)),
                (
                    "measure",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("probation", "On probation"),
                            ("suspended", "Suspended"),
                            ("revoked", "Revoked"),
                        ],
                    ),
                ),
                ("measure_ends_at", models.DateTimeField(blank=True, null=True)),
                (
                    "alternate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "supervisor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="users",
                        to="directory.agency",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Area",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("population", models.PositiveBigIntegerField(blank=True, null=True)),
                ("outline", models.BinaryField(null=True)),
                ("west", models.FloatField(null=True)),
                ("south", models.FloatField(null=True)),
                ("east", models.FloatField(null=True)),
                ("north", models.FloatField(null=True)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="directory.area",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Grant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.TextField(
                        choices=[
                            ("administrator", "Administrator"),
                            ("coordinator", "Coordinator"),
                            ("approver", "Approver"),
                            ("author", "Author"),
                            ("monitor", "Monitor"),
                            ("viewer", "Viewer"),
                        ]
                    ),
                ),
                ("reason", models.TextField()),
                ("granted_at", models.DateTimeField(auto_now_add=True)),
                ("ends_at", models.DateTimeField()),
                (
                    "granted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="grants",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("folded", models.TextField(unique=True)),
                (
                    "agency",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="groups",
                        to="directory.agency",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ImportPiece",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("people", models.TextField()),
                (
                    "of",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pieces",
                        to="directory.import",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Recipient",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.TextField(unique=True)),
                ("name", models.TextField(blank=True)),
                ("language", models.TextField(blank=True)),
                ("lat", models.FloatField(blank=True, null=True)),
                ("lon", models.FloatField(blank=True, null=True)),
                ("everywhere", models.BooleanField(default=False)),
                ("channels", models.TextField(blank=True, db_default="")),
                ("areas", models.ManyToManyField(blank=True, related_name="followers", to="directory.area")),
                (
                    "category",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recipients",
                        to="directory.category",
                    ),
                ),
                ("groups", models.ManyToManyField(blank=True, related_name="members", to="directory.group")),
            ],
        ),
        migrations.CreateModel(
            name="Template",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("event", models.TextField(blank=True)),
                ("vocabulary", models.TextField(blank=True)),
                ("language", models.TextField(blank=True)),
                ("medium", models.TextField(blank=True)),
                ("text", models.TextField(blank=True)),
                ("headline", models.TextField(blank=True)),
                ("description", models.TextField(blank=True)),
                ("instruction", models.TextField(blank=True)),
                ("reviewed", models.BooleanField(default=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("event", "vocabulary", "language", "medium"), name="one_template_per_key"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.TextField(blank=True)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to="directory.agency",
                    ),
                ),
                (
                    "channel",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to="directory.channel",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AreaCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("scheme", models.TextField()),
                ("code", models.TextField()),
                ("folded_scheme", models.TextField()),
                ("folded_code", models.TextField()),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="codes", to="directory.area"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("folded_code", "folded_scheme"), name="one_area_per_code")
                ],
            },
        ),
        migrations.CreateModel(
            name="AreaName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("language", models.TextField(blank=True)),
                ("name", models.TextField()),
                ("folded", models.TextField(db_index=True)),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="names", to="directory.area"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("area", "language"), name="one_name_per_language")
                ],
            },
        ),
        migrations.CreateModel(
            name="Address",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("medium", models.TextField()),
                ("value", models.TextField()),
                (
                    "recipient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="addresses",
                        to="directory.recipient",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("value", "medium", "recipient"), name="address_order")
                ],
            },
        ),
    ]
