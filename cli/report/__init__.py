"""Results for people: the summary, the rows written back and the HTML report."""
