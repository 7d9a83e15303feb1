"""The tables as they stand after given migrations, which may be those of an earlier release."""

from collections.abc import Collection
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Field, Model

Migrations = Collection[tuple[str, str]]


def applied() -> frozenset[tuple[str, str]]:
    return frozenset(MigrationRecorder(connection).applied_migrations())


def are_known(migrations: Migrations) -> bool:
    return MigrationLoader(None).disk_migrations.keys() >= set(migrations)


def form_a_history(migrations: Migrations) -> bool:
    """Whether there are any, and each comes with those that it depends on."""
    nodes = MigrationLoader(None, replace_migrations=False).graph.node_map
    needed = {parent.key for each in migrations for parent in nodes[each].parents}
    return bool(migrations) and needed <= set(migrations)


def models_after(migrations: Migrations) -> dict[str, type[Model]]:
    """One for each table, by label."""
    state = MigrationLoader(None, replace_migrations=False).project_state(sorted(migrations))
    models = state.apps.get_models(include_auto_created=True)
    return {m._meta.label_lower: m for m in models if m._meta.managed and not m._meta.proxy}


def stored_fields(model: type[Model]) -> "dict[str, Field[Any, Any]]":
    return {field.name: field for field in model._meta.local_concrete_fields if not field.generated}


def migrate(migrations: Migrations | None = None) -> None:
    """Apply these and no others; or with none given, all that this release has."""
    executor = MigrationExecutor(connection, _settle_constraints)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [
        (each, backwards)
        for each, backwards in everything
        if migrations is None or (each.app_label, each.name) in migrations
    ]
    executor.migrate([], plan)


def _settle_constraints(action: str, *_: object) -> None:
    """Within one transaction, PostgreSQL alters no table whose new rows are still unchecked."""
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()
