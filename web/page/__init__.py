"""The page: a job from dropped files to its report, in the browser."""
