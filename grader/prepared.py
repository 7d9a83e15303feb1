"""Queries of the busiest paths, which the ORM turns into SQL once and PostgreSQL plans once.

Building and planning a query costs several times more than running it. A decorated function is
called with stand-in arguments to learn its SQL, so it must pass each argument to the ORM untouched,
and use nothing else that varies. One that does not is refused at its first call. It may branch on
None and on booleans, and take a collection: only collections of one are prepared.
"""

import secrets
from collections.abc import Callable, Collection, Sequence
from datetime import UTC, datetime, timedelta
from functools import cache, wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar
from uuid import UUID, uuid4

from django.db import DEFAULT_DB_ALIAS, connections, models
from django.db.models import query
from django.db.models.sql import DeleteQuery, UpdateQuery

P = ParamSpec("P")
RowT = TypeVar("RowT")

# By the type of an argument: the field that adapts it, and a value that no query holds by chance.
_KINDS: dict[type, tuple["models.Field[Any, Any]", Callable[[], Any]]] = {
    UUID: (models.UUIDField(), uuid4),
    str: (models.TextField(), lambda: uuid4().hex),
    int: (models.IntegerField(), lambda: 2**30 + secrets.randbits(29)),
    dict: (models.JSONField(), lambda: {uuid4().hex: 0}),
    datetime: (
        models.DateTimeField(),
        lambda: datetime(2000, 1, 1, tzinfo=UTC) + timedelta(microseconds=secrets.randbits(48)),
    ),
}

Sql = tuple[str, Sequence[Any]]
Change = tuple[models.QuerySet[Any], dict[str, Any]]


class _Argument(NamedTuple):
    """Stands, among a statement's parameters, for one of the function's arguments."""

    position: int


def select(build: "Callable[P, models.QuerySet[Any, RowT]]") -> Callable[P, list[RowT]]:
    """For a function that returns a queryset of models, or of `values_list` tuples."""

    @cache
    def compiled(vendor: str, shape: tuple[object, ...]) -> tuple[Sql, Callable[..., list[RowT]]]:
        readers = []

        def sql_of(*arguments: Any) -> Sql:
            queryset = build(*arguments)  # type: ignore[call-arg]
            compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
            sql: Sql = compiler.as_sql()
            readers.append(_reader(queryset, compiler))
            return sql

        return _learn(sql_of, shape), readers[0]

    @wraps(build)
    def run(*arguments: P.args, **named: P.kwargs) -> list[RowT]:
        if named or (shape := _shape(arguments)) is None:
            return list(build(*arguments, **named))
        sql, read = compiled(connections[DEFAULT_DB_ALIAS].vendor, shape)
        return read(_execute(*_filled(sql, arguments))[0])

    return run


def update(build: Callable[P, Change]) -> Callable[P, int]:
    """For a function that returns rows and their new values. It then says how many were changed."""

    def sql_of(*arguments: Any) -> Sql:
        rows, values = build(*arguments)  # type: ignore[call-arg]
        changing: Any = rows.order_by().query.chain(UpdateQuery)
        changing.add_update_values(values)
        sql: Sql = changing.get_compiler(DEFAULT_DB_ALIAS).as_sql()
        return sql

    def unprepared(*arguments: P.args, **named: P.kwargs) -> int:
        rows, values = build(*arguments, **named)
        return rows.update(**values)

    return wraps(build)(_changing(sql_of, unprepared))


def delete(build: Callable[P, models.QuerySet[Any]]) -> Callable[P, int]:
    """For a function that returns rows to which no others refer. It says how many there were."""

    def sql_of(*arguments: Any) -> Sql:
        rows = build(*arguments)  # type: ignore[call-arg]
        if rows.model._meta.related_objects:
            raise TypeError(f"Other rows may refer to a {rows.model._meta.verbose_name}.")
        sql: Sql = rows.order_by().query.chain(DeleteQuery).get_compiler(DEFAULT_DB_ALIAS).as_sql()
        return sql

    def unprepared(*arguments: P.args, **named: P.kwargs) -> int:
        return build(*arguments, **named).delete()[0]

    return wraps(build)(_changing(sql_of, unprepared))


def _changing(sql_of: Callable[..., Sql], unprepared: Callable[P, int]) -> Callable[P, int]:
    @cache
    def compiled(vendor: str, shape: tuple[object, ...]) -> Sql:
        return _learn(sql_of, shape)

    def run(*arguments: P.args, **named: P.kwargs) -> int:
        if named or (shape := _shape(arguments)) is None:
            return unprepared(*arguments, **named)
        sql = compiled(connections[DEFAULT_DB_ALIAS].vendor, shape)
        return _execute(*_filled(sql, arguments))[1]

    return run


def insert(*records: models.Model) -> None:
    """Store new records that have their own primary keys. No signal is sent.

    PostgreSQL is given them as one statement.
    """
    if connections[DEFAULT_DB_ALIAS].vendor == "postgresql":
        _insert(records)
    else:
        for record in records:
            _insert([record])


def insert_unless_present(record: models.Model) -> bool:
    return _insert([record], " ON CONFLICT DO NOTHING") == 1


def insert_missing(records: Sequence[models.Model]) -> None:
    """Any number of one model. Those that are there already are left as they are."""
    if len(records) == 1:
        insert_unless_present(records[0])
    elif records:
        type(records[0])._default_manager.bulk_create(records, ignore_conflicts=True)


def store(records: Sequence[models.Model], updating: Sequence[str] = ()) -> None:
    """Any number of one model. Of those that are there already, these columns are written."""
    if len(records) == 1:
        columns = ", ".join(f'"{name}" = EXCLUDED."{name}"' for name in updating)
        _insert(records, columns and f' ON CONFLICT ("id") DO UPDATE SET {columns}')
    elif records:
        type(records[0])._default_manager.bulk_create(
            records, update_conflicts=bool(updating), update_fields=updating, unique_fields=["id"]
        )


def first(rows: Sequence[RowT]) -> RowT | None:
    return rows[0] if rows else None


def _insert(records: Sequence[models.Model], ending: str = "") -> int:
    connection = connections[DEFAULT_DB_ALIAS]
    values = [
        field.get_db_prep_save(field.pre_save(record, True), connection)
        for record in records
        for field in record._meta.concrete_fields
    ]
    _, inserted = _execute(_insertion(*map(type, records)) + ending, values)
    for record in records:
        record._state.adding, record._state.db = False, DEFAULT_DB_ALIAS
    return inserted


@cache
def _insertion(*kinds: type[models.Model]) -> str:
    def into(model: type[models.Model]) -> str:
        columns = [f'"{field.column}"' for field in model._meta.concrete_fields]
        places = ", ".join(["%s"] * len(columns))
        return f'INSERT INTO "{model._meta.db_table}" ({", ".join(columns)}) VALUES ({places})'

    *earlier, last = map(into, kinds)
    steps = ", ".join(f"step{number} AS ({sql})" for number, sql in enumerate(earlier))
    return f"WITH {steps} {last}" if earlier else last


def _shape(arguments: Sequence[object]) -> tuple[object, ...] | None:
    """All that the SQL may depend on. None where it is not worth preparing."""
    shape: list[object] = []
    for value in arguments:
        if value is None or type(value) is bool:
            shape.append(value)
        elif type(value) in _KINDS:
            shape.append(type(value))
        elif isinstance(value, list | tuple | set) and len(value) == 1 and _shape(list(value)):
            shape.append(tuple(map(type, value)))
        else:
            return None
    return tuple(shape)


def _learn(sql_of: Callable[..., Sql], shape: tuple[object, ...]) -> Sql:
    """Twice over: whatever then differs came from somewhere other than the arguments."""

    def once() -> Sql:
        arguments = [_stand_in(kind) for kind in shape]
        places = [
            (_bare(_adapted(value)), _Argument(position))
            for position, value in enumerate(arguments)
            if value is not None and type(value) is not bool
        ]
        text, parameters = sql_of(*arguments)
        return text, [
            next((place for value, place in places if value == _bare(each)), each)
            for each in parameters
        ]

    sql = once()
    if sql != once():
        raise TypeError(f"This query varies with more than its arguments: {sql[0]}")
    return sql


def _stand_in(kind: Any) -> Any:
    if isinstance(kind, tuple):
        return [_stand_in(kind[0])]
    return _KINDS[kind][1]() if isinstance(kind, type) else kind


def _adapted(value: Any) -> Any:
    if type(value) not in _KINDS and isinstance(value, Collection):
        [value] = value
    return _KINDS[type(value)][0].get_db_prep_value(value, connections[DEFAULT_DB_ALIAS])


def _bare(parameter: object) -> object:
    """psycopg wraps JSON in an object that equals nothing."""
    return getattr(parameter, "obj", parameter)


def _filled(sql: Sql, arguments: Sequence[object]) -> Sql:
    text, parameters = sql
    return text, [
        _adapted(arguments[each.position]) if type(each) is _Argument else each
        for each in parameters
    ]


def _execute(sql: str, parameters: Sequence[Any]) -> tuple[list[Any], int]:
    """The rows, and how many were changed."""
    database = connections[DEFAULT_DB_ALIAS]
    if database.vendor == "postgresql" and not database.queries_logged:
        from grader import libpq  # embedded mode need not load psycopg

        return libpq.execute(database, sql, parameters)
    with database.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.fetchall() if cursor.description else [], cursor.rowcount


def _reader(queryset: Any, compiler: Any) -> Callable[[list[Any]], list[Any]]:
    """What iterating over the queryset makes of its rows."""
    converters = compiler.get_converters([column[0] for column in compiler.select])
    kind, width = queryset._iterable_class, compiler.col_count

    def converted(rows: list[Any]) -> Any:
        return compiler.apply_converters(rows, converters) if converters else rows

    if kind is query.ValuesListIterable:
        return lambda rows: [tuple(row[:width]) for row in converted(rows)]
    if kind is not query.ModelIterable or compiler.annotation_col_map:
        raise TypeError("Only models without annotations, and tuples, can be prepared.")
    model, own = compiler.klass_info["model"], compiler.klass_info["select_fields"]
    names = [compiler.select[at][0].target.attname for at in own]
    populators: Any = query.get_related_populators  # its stub is that of a later Django
    related = populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)

    def record_of(row: Sequence[Any]) -> models.Model:
        record: models.Model = model.from_db(DEFAULT_DB_ALIAS, names, row[own[0] : own[-1] + 1])
        for each in related:
            each.populate(row, record)
        return record

    return lambda rows: [record_of(row) for row in converted(rows)]
