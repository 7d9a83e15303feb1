"""Collects what a browser complains of."""

REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", ({violatedDirective}) =>
    console.error(`CSP violation: ${violatedDirective}`))"""


class Watch:
    def __init__(self):
        self.complaints = []
        self.allowed = []

    def follow(self, context):
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", self._note)
        context.on("weberror", lambda error: self.complaints.append(str(error.error.stack)))

    def allow(self, *causes):
        """Requests that the test means to fail, by their status or network error."""
        self.allowed += causes

    def unexpected(self):
        return [text for text in self.complaints if not self._is_allowed(text)]

    def _note(self, message):
        if message.type == "error":
            self.complaints.append(message.text)

    def _is_allowed(self, text):
        failed_request = text.startswith("Failed to load resource")
        return failed_request and any(cause in text for cause in self.allowed)
