"""Using an assignment's pages as staff do."""

from tests.grader.cast import signed_in, url


def post(person, name, *records, **data):
    address = url(f"assignments:{name}", person.course, *records)
    return signed_in(person).post(address, data, follow=True)


def resubmit(person, name, *records, **changes):
    """Open a page's forms and send them back, with some fields changed."""
    context = signed_in(person).get(url(f"assignments:{name}", person.course, *records)).context
    forms = [context[key] for key in ("form", "problem") if context.get(key)]
    shown = {field.name: field.value() for form in forms for field in form}
    data = {name: value for name, value in shown.items() if value is not None}
    return post(person, name, *records, **data | changes)
