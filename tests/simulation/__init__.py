"""A simulated student of moment distribution, and the study of how fairly it is marked.

Only `study` and `corpus` import the product. The student works from a problem's plain data.
"""
