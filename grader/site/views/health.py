from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from grader.accounts.models import User


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    """200 once the database answers and has its tables."""
    try:
        User.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "unavailable"}, status=503)
    return JsonResponse({"status": "ok"})
