"""`serve`: the web service."""

from argparse import Namespace

from grader.serving import serve


def run(options: Namespace) -> int:
    return serve(demo=options.demo, port=options.port, data=options.data, host=options.host)
