import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("alerts", "0001_initial"),
        ("delivery", "0001_initial"),
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Roll",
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
                ("revision", models.IntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Answer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.TextField()),
                ("name", models.TextField()),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                ("hazard", models.TextField()),
                ("priority", models.TextField(blank=True)),
                ("told", models.JSONField(default=list)),
                ("is_news", models.BooleanField(default=True)),
                (
                    "standing",
                    models.TextField(
                        choices=[
                            ("misunderstood", "Misunderstood"),
                            ("failed", "Failed"),
                            ("silent", "Silent"),
                            ("delivered", "Delivered"),
                            ("acknowledged", "Acknowledged"),
                        ],
                        default="silent",
                    ),
                ),
                ("sent_at", models.DateTimeField(null=True)),
                ("delivered_at", models.DateTimeField(null=True)),
                ("acknowledged_at", models.DateTimeField(null=True)),
                (
                    "means",
                    models.TextField(
                        blank=True,
                        choices=[
                            ("page", "Personal page"),
                            ("sms", "SMS reply"),
                            ("key", "Key press"),
                            ("device", "Device"),
                            ("neighbour", "Through a neighbour"),
                            ("call", "Officer's call"),
                        ],
                    ),
                ),
                ("acknowledged_by", models.TextField(blank=True)),
                ("understood_at", models.DateTimeField(null=True)),
                ("understood_hazard", models.TextField(blank=True)),
                ("understood_priority", models.TextField(blank=True)),
                ("misunderstood_at", models.DateTimeField(null=True)),
                ("put_right_at", models.DateTimeField(null=True)),
                ("activated_at", models.DateTimeField(null=True)),
                ("needs_help", models.BooleanField(default=False)),
                ("wants_call", models.BooleanField(default=False)),
                (
                    "step",
                    models.SmallIntegerField(
                        choices=[
                            (0, "First message"),
                            (1, "Sent again"),
                            (2, "Tried on another channel"),
                            (3, "Alternate contact tried"),
                            (4, "Neighbour asked"),
                            (5, "Put on the call list"),
                        ],
                        default=0,
                    ),
                ),
                ("due_at", models.DateTimeField(db_index=True, null=True)),
                ("listed_at", models.DateTimeField(null=True)),
                (
                    "alert",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="answers", to="alerts.alert"
                    ),
                ),
                (
                    "follows",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sequels",
                        to="villages.answer",
                    ),
                ),
                (
                    "responder",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.recipient",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "kind",
                    models.TextField(
                        choices=[
                            ("chased", "Chased"),
                            ("passed_over", "Step not possible"),
                            ("acknowledged", "Acknowledged"),
                            ("understood", "Understood"),
                            ("misunderstood", "Misunderstood"),
                            ("activated", "Plan activated"),
                            ("help", "Needs help"),
                            ("call_me", "Asks for a call"),
                            ("wrote", "Wrote back"),
                            ("declined", "Neighbour cannot go"),
                            ("called", "Called"),
                        ]
                    ),
                ),
                (
                    "step",
                    models.SmallIntegerField(
                        choices=[
                            (0, "First message"),
                            (1, "Sent again"),
                            (2, "Tried on another channel"),
                            (3, "Alternate contact tried"),
                            (4, "Neighbour asked"),
                            (5, "Put on the call list"),
                        ],
                        null=True,
                    ),
                ),
                ("who", models.TextField(blank=True)),
                ("detail", models.TextField(blank=True)),
                (
                    "answer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="villages.answer",
                    ),
                ),
            ],
            options={
                "ordering": ["at", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Village",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.TextField(unique=True)),
                ("name", models.TextField()),
                ("lat", models.FloatField(null=True)),
                ("lon", models.FloatField(null=True)),
                (
                    "area",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="villages",
                        to="directory.area",
                    ),
                ),
                ("neighbours", models.ManyToManyField(related_name="+", to="villages.village")),
            ],
        ),
        migrations.CreateModel(
            name="Device",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField(unique=True)),
                (
                    "village",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="devices",
                        to="villages.village",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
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
                ("is_alternate", models.BooleanField(default=False)),
                (
                    "recipient",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="contact",
                        to="directory.recipient",
                    ),
                ),
                (
                    "village",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="contacts",
                        to="villages.village",
                    ),
                ),
            ],
            options={
                "ordering": ["is_alternate", "pk"],
            },
        ),
        migrations.AddField(
            model_name="answer",
            name="village",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="answers",
                to="villages.village",
            ),
        ),
        migrations.CreateModel(
            name="Message",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("address", models.TextField(db_index=True)),
                ("reader", models.TextField()),
                (
                    "step",
                    models.SmallIntegerField(
                        choices=[
                            (0, "First message"),
                            (1, "Sent again"),
                            (2, "Tried on another channel"),
                            (3, "Alternate contact tried"),
                            (4, "Neighbour asked"),
                            (5, "Put on the call list"),
                        ],
                        default=0,
                    ),
                ),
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
                        default=0,
                    ),
                ),
                ("batch", models.BigIntegerField(null=True)),
                ("carrier", models.TextField(blank=True)),
                ("errand", models.IntegerField(null=True)),
                (
                    "answer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="messages",
                        to="villages.answer",
                    ),
                ),
                (
                    "delivery",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="delivery.delivery",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("answer", "delivery"), name="one_link_per_delivery")
                ],
            },
        ),
        migrations.CreateModel(
            name="ResponsePlan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("hazard", models.TextField()),
                ("language", models.TextField()),
                ("text", models.TextField()),
                (
                    "village",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="plans",
                        to="villages.village",
                    ),
                ),
            ],
            options={
                "ordering": ["hazard", "language"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("village", "hazard", "language"), name="one_plan_per_language"
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="answer",
            constraint=models.UniqueConstraint(fields=("alert", "key"), name="one_answer_per_village"),
        ),
    ]
