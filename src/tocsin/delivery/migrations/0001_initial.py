import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("alerts", "0001_initial"),
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ChannelHealth",
            fields=[
                (
                    "channel",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="health",
                        serialize=False,
                        to="directory.channel",
                    ),
                ),
                ("attended_at", models.DateTimeField(null=True)),
                ("worked_at", models.DateTimeField(null=True)),
                ("failed_at", models.DateTimeField(null=True)),
                ("cause", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                ("owner", models.TextField(blank=True)),
                ("lease_ends_at", models.DateTimeField(null=True)),
                ("name", models.TextField(primary_key=True, serialize=False)),
                ("due_at", models.DateTimeField(null=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("owner", models.TextField(blank=True)),
                ("lease_ends_at", models.DateTimeField(null=True)),
                ("priority", models.IntegerField()),
                ("planned_revision", models.IntegerField(db_index=True, default=0)),
                ("findings", models.JSONField(default=list)),
                (
                    "alert",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.CASCADE, to="alerts.alert"
                    ),
                ),
                (
                    "notice",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.CASCADE, to="alerts.notice"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Variant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("language", models.TextField()),
                ("subject", models.TextField()),
                ("text", models.TextField()),
                ("headline", models.TextField()),
                ("area", models.TextField()),
                ("fingerprint", models.TextField()),
                ("personal_link", models.BooleanField()),
                ("in_scope", models.BooleanField()),
                ("priority", models.IntegerField()),
                ("expires_at", models.DateTimeField()),
                ("document", models.BinaryField(db_default=b"")),
                ("enveloped", models.BooleanField(db_default=False)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="variants",
                        to="delivery.plan",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Batch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("owner", models.TextField(blank=True)),
                ("lease_ends_at", models.DateTimeField(null=True)),
                ("priority", models.IntegerField()),
                ("attempt", models.IntegerField(default=0)),
                ("due_at", models.DateTimeField()),
                ("expires_at", models.DateTimeField()),
                ("entries", models.JSONField()),
                (
                    "channel",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.PROTECT, to="directory.channel"
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="batches",
                        to="delivery.plan",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["channel", "-priority", "id"], name="most_urgent_first"),
                    models.Index(fields=["lease_ends_at"], name="leased_batches"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("address", models.TextField()),
                ("medium", models.TextField()),
                (
                    "status",
                    models.SmallIntegerField(
                        choices=[
                            (0, "queued"),
                            (1, "skipped"),
                            (2, "sent"),
                            (3, "failed"),
                            (4, "delivered"),
                            (5, "acknowledged"),
                        ],
                        db_default=0,
                    ),
                ),
                ("handed_over", models.BooleanField(db_default=False)),
                ("detail", models.TextField(db_default="")),
                ("changed_at", models.DateTimeField(null=True)),
                (
                    "channel",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="directory.channel",
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="directory.recipient",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deliveries",
                        to="delivery.plan",
                    ),
                ),
                (
                    "variant",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="delivery.variant",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("plan", "address", "medium"), name="one_message_per_address"
                    )
                ],
            },
        ),
    ]
