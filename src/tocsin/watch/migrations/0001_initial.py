import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("alerts", "0001_initial"),
        ("directory", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Source",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField(unique=True)),
                ("kind", models.TextField()),
                ("enabled", models.BooleanField(default=True)),
                ("sealed_settings", models.TextField()),
                ("token_digest", models.CharField(max_length=64, null=True, unique=True)),
                ("due_at", models.DateTimeField(null=True)),
                ("owner", models.TextField(blank=True)),
                ("lease_ends_at", models.DateTimeField(null=True)),
                ("cursor", models.JSONField(default=dict)),
                ("first_read_at", models.DateTimeField(null=True)),
                ("read_at", models.DateTimeField(null=True)),
                ("changed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("failures", models.IntegerField(default=0)),
                ("remark", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.agency",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Item",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=64)),
                ("fingerprint", models.CharField(max_length=64)),
                ("content", models.TextField()),
                ("xml", models.BinaryField(default=b"")),
                ("issued_at", models.DateTimeField()),
                ("seen_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("listed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_old", models.BooleanField(default=False)),
                ("is_pending", models.BooleanField(default=True)),
                ("is_unfetched", models.BooleanField(default=False)),
                ("is_faulty", models.BooleanField(default=False)),
                ("verdict", models.TextField(blank=True)),
                ("refusal", models.TextField(blank=True)),
                ("sign_key", models.CharField(blank=True, max_length=64)),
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
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="items", to="watch.source"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Name",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(db_index=True, max_length=64)),
                ("is_own", models.BooleanField()),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="names", to="watch.item"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("item", "digest"), name="one_name_per_item")],
            },
        ),
        migrations.AddIndex(
            model_name="item",
            index=models.Index(fields=["source", "issued_at"], name="latest_items"),
        ),
        migrations.AddConstraint(
            model_name="item",
            constraint=models.UniqueConstraint(fields=("source", "key"), name="one_item_per_key"),
        ),
    ]
