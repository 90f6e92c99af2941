c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "curves"

# What students find in place of a solution. nbgrader has none for a language that it does not know.
c.ClearSolutions.code_stub = {"curvetop": '# YOUR ANSWER HERE\nassert(false, "No answer yet.")'}
