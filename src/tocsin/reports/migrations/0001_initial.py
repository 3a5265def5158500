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
            name="Summary",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("population", models.BigIntegerField(null=True)),
                ("addressed", models.BigIntegerField(default=0)),
                ("sent", models.BigIntegerField(default=0)),
                ("failed", models.BigIntegerField(default=0)),
                ("confirmed", models.BigIntegerField(default=0)),
                ("by_operators", models.BigIntegerField(default=0)),
                ("audience", models.BigIntegerField(default=0)),
                ("reached", models.BigIntegerField(default=0)),
                ("population_is_estimate", models.BooleanField(default=False)),
                (
                    "kind",
                    models.TextField(
                        choices=[("warning", "Warning"), ("update", "Update"), ("cancel", "Cancellation")]
                    ),
                ),
                ("is_real", models.BooleanField()),
                ("is_public", models.BooleanField()),
                ("is_synthetic", models.BooleanField(default=False)),
                ("headline", models.TextField()),
                ("hazard", models.TextField()),
                ("severity", models.TextField()),
                ("released_at", models.DateTimeField(db_index=True)),
                ("day", models.CharField(max_length=10)),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("across_km", models.FloatField(null=True)),
                ("sign_lat", models.FloatField(null=True)),
                ("sign_lon", models.FloatField(null=True)),
                ("sign_magnitude", models.FloatField(null=True)),
                ("approve_seconds", models.FloatField(null=True)),
                ("send_seconds", models.FloatField(null=True)),
                ("acknowledge_seconds", models.FloatField(null=True)),
                ("ledger", models.JSONField(default=list)),
                ("counted_at", models.DateTimeField(null=True)),
                ("due_at", models.DateTimeField(db_index=True, null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directory.agency",
                    ),
                ),
                (
                    "alert",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, to="alerts.alert"
                    ),
                ),
                ("approvers", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "first",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sequels",
                        to="reports.summary",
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
                ("writers", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name="Cluster",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hazard", models.TextField(blank=True)),
                ("place", models.TextField()),
                ("lat", models.FloatField()),
                ("lon", models.FloatField()),
                ("radius_km", models.FloatField()),
                ("hours", models.FloatField()),
                ("count", models.IntegerField()),
                ("expected", models.FloatField()),
                ("chance", models.FloatField()),
                ("members", models.JSONField()),
                ("keepers", models.JSONField(default=list)),
                ("found_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("seen_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="directory.agency"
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
            ],
        ),
        migrations.CreateModel(
            name="Enrolment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("media", models.JSONField()),
                ("people", models.BigIntegerField()),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="directory.area"
                    ),
                ),
            ],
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
                ("messages", models.BigIntegerField()),
                ("delivered", models.BigIntegerField()),
                ("failed", models.BigIntegerField()),
                ("send_seconds", models.FloatField(null=True)),
                (
                    "summary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="carriages",
                        to="reports.summary",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Reach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("population", models.BigIntegerField(null=True)),
                ("addressed", models.BigIntegerField(default=0)),
                ("sent", models.BigIntegerField(default=0)),
                ("failed", models.BigIntegerField(default=0)),
                ("confirmed", models.BigIntegerField(default=0)),
                ("by_operators", models.BigIntegerField(default=0)),
                ("audience", models.BigIntegerField(default=0)),
                ("reached", models.BigIntegerField(default=0)),
                ("population_is_estimate", models.BooleanField(default=False)),
                (
                    "area",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="directory.area"
                    ),
                ),
                (
                    "summary",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reaches",
                        to="reports.summary",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Outcome",
            fields=[
                (
                    "summary",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="reports.summary",
                    ),
                ),
                (
                    "verdict",
                    models.TextField(
                        choices=[
                            ("occurred", "It occurred"),
                            ("absent", "It did not occur"),
                            ("mistake", "The warning was sent in error"),
                        ]
                    ),
                ),
                ("magnitude", models.FloatField(null=True)),
                ("affected", models.BigIntegerField(null=True)),
                ("injured", models.BigIntegerField(null=True)),
                ("deaths", models.BigIntegerField(null=True)),
                ("remark", models.TextField(blank=True)),
                ("recorded_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("areas", models.ManyToManyField(related_name="+", to="directory.area")),
                (
                    "recorded_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="summary",
            index=models.Index(fields=["day"], name="summaries_by_day"),
        ),
        migrations.AddIndex(
            model_name="summary",
            index=models.Index(fields=["hazard", "released_at", "agency"], name="summaries_by_hazard"),
        ),
        migrations.AddIndex(
            model_name="summary",
            index=models.Index(
                condition=models.Q(("is_synthetic", True)), fields=["day"], name="synthetic_summaries"
            ),
        ),
        migrations.AddIndex(
            model_name="carriage",
            index=models.Index(fields=["channel", "summary"], name="carriages_by_channel"),
        ),
        migrations.AddConstraint(
            model_name="reach",
            constraint=models.UniqueConstraint(fields=("summary", "area"), name="one_reach_per_area"),
        ),
    ]
