"""A connection that fails. Each takes a page or a whole context."""

DRAFT = "**/draft*"
SUBMIT = "**/submit*"


def cut_off(target, watch, address=DRAFT):
    watch.allow("ERR_FAILED")
    target.route(address, lambda route: route.abort())


def lose_answer(target, watch, address):
    """The request reaches the server, and nothing comes back."""

    def lose(route):
        route.fetch()
        route.abort()

    watch.allow("ERR_FAILED")
    target.route(address, lose)
