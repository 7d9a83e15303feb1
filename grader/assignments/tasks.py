from grader.assignments import publishing
from grader.jobs import long_jobs

long_jobs.register(publishing.JOB)(publishing.publish_slice)
