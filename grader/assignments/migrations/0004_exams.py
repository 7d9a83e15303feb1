from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("assignments", "0003_variant_digest")]

    operations = [
        migrations.AddField("assignment", "online", models.BooleanField(default=True)),
        migrations.AddField(
            "assignment", "time_limit", models.PositiveSmallIntegerField(default=60)
        ),
        migrations.AddField(
            "assignment", "access_code", models.CharField(blank=True, max_length=40)
        ),
        migrations.AddField(
            "assignment", "networks", models.TextField(blank=True, max_length=5000)
        ),
    ]
