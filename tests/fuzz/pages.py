"""A page's forms, filled in as a browser would send them."""

from dataclasses import dataclass, field
from html.parser import HTMLParser
from urllib.parse import urljoin

from django.core.files.uploadedfile import SimpleUploadedFile

PLAUSIBLE = {
    "email": "someone@example.edu",
    "number": "1",
    "password": "a password for tests",
    "url": "https://lms.test/",
}


@dataclass
class Form:
    method: str
    action: str
    fields: dict = field(default_factory=dict)
    buttons: list = field(default_factory=list)
    files: list = field(default_factory=list)

    def send(self, visitor, changes, button=0):
        """A change to a file's field is both the file's name and its content."""
        pressed = [self.buttons[button % len(self.buttons)]] if self.buttons else []
        data = {**self.fields, **dict(pressed), **changes}
        for name in self.files:
            if text := data.pop(name):
                data[name] = SimpleUploadedFile("file", text.encode())
                data[name]._name = text[:300]
        return getattr(visitor, self.method)(self.action, data)


class Forms(HTMLParser):
    def __init__(self, address, html):
        super().__init__()
        self.address, self.found, self.open, self.name = address, [], None, None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        said = {key: value or "" for key, value in attrs}
        if tag == "form":
            action = urljoin(self.address, said.get("action", ""))
            self.open = Form(said.get("method", "get").lower(), action)
            self.found.append(self.open)
        elif self.open and tag == "option" and self.name:
            if "selected" in said or not self.open.fields[self.name]:
                self.open.fields[self.name] = said.get("value", "")
        elif self.open and said.get("name") not in (None, "csrfmiddlewaretoken"):
            self._control(tag, said["name"], said)

    def _control(self, tag, name, said):
        kind, value = said.get("type", ""), said.get("value", "")
        self.name = name if tag in ("select", "textarea") else None
        if tag == "button":
            self.open.buttons.append((name, value))
        elif kind in ("checkbox", "radio") and "checked" not in said:
            self.open.fields.setdefault(name, value if kind == "radio" else "")
        elif "required" in said and tag != "select" and not value:
            self.open.fields[name] = PLAUSIBLE.get(kind, "Text")
        else:
            self.open.fields[name] = value or "on" * (kind == "checkbox")
        if kind == "file":
            self.open.files.append(name)

    def handle_data(self, data):
        if self.open and self.name and self.lasttag == "textarea" and data.strip():
            self.open.fields[self.name] = data

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.name = None
        elif tag == "form":
            self.open = None
