from django.urls import path

from grader.assignments.views import editing, items, publishing

ALL = "courses/<uuid:course_id>/assignments/"
ONE = ALL + "<uuid:assignment_id>/"

app_name = "assignments"
urlpatterns = [
    path(ALL + "new/", editing.new, name="new"),
    path(ONE + "settings/", editing.edit, name="edit"),
    path(ONE + "delete/", editing.delete, name="delete"),
    path(ONE + "problems/add/", items.add, name="add_items"),
    path(ONE + "problems/<uuid:item_id>/remove/", items.remove, name="remove_item"),
    path(ONE + "problems/<uuid:item_id>/", items.open_item, name="open_item"),
    path(ONE + "publish/", publishing.publish, name="publish"),
    path(ONE + "unpublish/", publishing.withdraw, name="withdraw"),
    path(ONE + "release/", publishing.release_solutions, name="release"),
    path(ONE + "hide-solutions/", publishing.hide_solutions, name="hide_solutions"),
]
