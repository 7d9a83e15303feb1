from grader.courses import stand_ins
from grader.jobs import sweep

sweep.register(stand_ins.remove_forgotten)
