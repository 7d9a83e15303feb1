"""A long job's progress and its file, for the person who started it."""

from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from grader.jobs import long_jobs
from grader.jobs.files import file_response
from grader.jobs.models import Job


@never_cache
@login_required
def job_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = get_object_or_404(Job, pk=job_id, owner=request.user)
    if request.method == "POST":
        long_jobs.retry(job)
        return redirect("jobs:job", job.pk)
    return render(request, "jobs/job.html", {"job": job})


@never_cache
@login_required
def job_file(request: HttpRequest, job_id: UUID) -> HttpResponseBase:
    job = get_object_or_404(Job, pk=job_id, owner=request.user, finished_at__isnull=False)
    if job.file is None:
        raise Http404
    return file_response(job.file)
