"""The other end of `Stack.call`."""

import json
import pkgutil
import sys

import django

if __name__ == "__main__":
    django.setup()
    function, arguments = sys.argv[1:]
    print(json.dumps(pkgutil.resolve_name(function)(**json.loads(arguments)), default=str))
